// The HTTP interface. Paths are relative, so that the console also works under a proxy's prefix.
export const pathOf = line => `api/lines/${encodeURIComponent(line)}`;

// Gives the status, the body and the headers. It throws only if the console does not answer.
export async function call(path, {method = "GET", body, seconds = 5} = {}) {
  const response = await fetch(path, {method, body: body && JSON.stringify(body), signal: AbortSignal.timeout(1000 * seconds)});
  return {status: response.status, body: await response.json(), headers: response.headers};
}

let stream;

// Follows one line, or none. A browser has few connections to a host, so a hidden page gives its own up.
export function follow(line, onNews) {
  const url = line === undefined || document.hidden ? undefined : new URL(`${pathOf(line)}/stream`, location).href;
  if (stream?.url === url && stream?.readyState !== EventSource.CLOSED) return;
  stream?.close();
  stream = url && new EventSource(url);
  for (const type of ["state", "reset"]) stream?.addEventListener(type, onNews);
}
