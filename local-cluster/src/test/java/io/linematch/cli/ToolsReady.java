package io.linematch.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** CI installs outside tools while the build runs. The tests that may use them wait for the file that says it is done. */
public final class ToolsReady implements BeforeAllCallback {
    @Override
    public void beforeAll(ExtensionContext context) throws Exception {
        String marker = System.getenv("LINEMATCH_TOOLS_READY");
        if (marker != null && context.getRequiredTestClass().getName().endsWith("IT")) {
            Await.until("the outside tools", () -> Files.exists(Path.of(marker)));
        }
    }
}
