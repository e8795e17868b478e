package io.linematch.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.linematch.matcher.text.Messages;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.Fields;
import org.eclipse.jetty.util.UrlEncoded;

/** One HTTP request and its answer. */
record Exchange(Request request, Response response, Callback callback) {
    /** Numbers pass through as they were written. */
    static final ObjectMapper JSON = JsonMapper.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS, DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .build();

    /** Returns the path's parts, each decoded. The path is split first, since a name may hold a slash. */
    List<String> path() {
        try {
            return Stream.of(request.getHttpURI().getPath().split("/", -1))
                    .skip(1)
                    .map(part -> URLDecoder.decode(part.replace("+", "%2B"), UTF_8))
                    .toList();
        } catch (IllegalArgumentException e) {
            throw new Refusal(400, "the path has a % that starts no escape; write it as %25");
        }
    }

    void requireMethod(String... methods) {
        if (!List.of(methods).contains(request.getMethod())) {
            response.getHeaders().put(HttpHeader.ALLOW, String.join(", ", methods));
            throw new Refusal(405, "use " + Messages.either(List.of(methods)));
        }
    }

    Fields query() {
        return fieldsOf(requireNonNullElse(request.getHttpURI().getQuery(), ""));
    }

    static Fields fieldsOf(String encoded) {
        Fields fields = new Fields(true);
        try {
            UrlEncoded.decodeUtf8To(encoded, 0, encoded.length(), fields);
        } catch (IllegalArgumentException e) {
            throw new Refusal(400, "the query is not percent-encoded UTF-8");
        }
        return fields;
    }

    double number(String name, double byDefault, double least, double most) {
        String text = query().getValue(name);
        try {
            double value = text == null ? byDefault : Double.parseDouble(text);
            if (text == null || (value >= least && value <= most)) {
                return value;
            }
        } catch (NumberFormatException e) {
            // The same answer as for one out of range.
        }
        throw new Refusal(
                400,
                name + " is " + Messages.quote(String.valueOf(text)) + "; use a number from " + Messages.spell(least)
                        + " to " + Messages.spell(most));
    }

    boolean flag(String name, boolean byDefault) {
        String text = query().getValue(name);
        if (text != null && !text.equals("true") && !text.equals("false")) {
            throw new Refusal(400, name + " is " + Messages.quote(text) + "; use true or false");
        }
        return text == null ? byDefault : Boolean.parseBoolean(text);
    }

    byte[] body(int mostBytes) throws IOException {
        byte[] body = request.getLength() > mostBytes
                ? null
                : Request.asInputStream(request).readNBytes(mostBytes + 1);
        if (body == null || body.length > mostBytes) {
            throw new Refusal(413, "the body has more than " + mostBytes + " bytes");
        }
        return body;
    }

    static JsonNode parse(byte[] body) {
        try {
            return JSON.readTree(body);
        } catch (IOException e) {
            throw new Refusal(
                    400,
                    "the body is not JSON: "
                            + (e instanceof JsonProcessingException json ? json.getOriginalMessage() : e.getMessage()));
        }
    }

    static byte[] bytesOf(Object value) {
        try {
            return JSON.writeValueAsBytes(value);
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(e);
        }
    }

    void answer(int status, Object json) {
        answer(status, "application/json", bytesOf(json));
    }

    void answer(int status, String type, byte[] body) {
        response.setStatus(status);
        response.getHeaders().put(HttpHeader.CONTENT_TYPE, type);
        response.write(true, ByteBuffer.wrap(body), callback);
    }
}
