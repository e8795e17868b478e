package io.linematch.matcher;

import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.matcher.settings.Setting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class SettingsManualTest {
    @Test
    void theManualsTableIsTheDeclarations() throws IOException {
        String table = Setting.ALL.stream()
                .map(setting -> String.join(
                        " | ",
                        "| `" + setting.name() + "`",
                        setting.meaning(),
                        setting.policies(),
                        setting.range().text(),
                        setting.defaultText(),
                        setting.use() == Setting.Use.FIXED ? "no |" : "yes |"))
                .collect(Collectors.joining("\n", "| --- |\n", "\n\n"));
        assertThat(Files.readString(Path.of("../../docs/settings.md")))
                .as("docs/settings.md should have these rows:%n%s", table)
                .contains(table);
    }
}
