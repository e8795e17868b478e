package io.linematch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.cli.engine.LocalFlink;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.WindowType;
import org.openqa.selenium.chrome.ChromeDriver;

/** The console's page in headless Chromium, against a running job. Screenshots go to target/screenshots. */
@Tag("outside-tools")
class ConsoleIT {
    private static final String NAME = "<b>quay</b> 1/2";

    @TempDir
    Path folder;

    private final ChromeDriver browser = Programs.browser();
    private TestConsole console;

    @AfterEach
    void stop() {
        browser.quit();
    }

    @Test
    void aShiftAtTheConsole() throws Exception {
        try (TestKafka kafka = new TestKafka(folder);
                TestConsole started = new TestConsole(kafka, TestConsole.TOKENS)) {
            console = started;
            Path savepoint;
            try (LocalFlink flink = kafka.start(kafka.jobOptionsWithAll(), null)) {
                flink.awaitRunning();
                signInAndOpenALine();
                bookSoThatAnotherMoves();
                aRejectionKeepsWhatWasTyped();
                aSecondPersonOverrides();
                screenshots();
                console.close();
                see("#lost", "lost the console");
                console.start();
                see("#live", "● Live");
                savepoint = flink.stopWithSavepoint(folder.resolve("savepoints"));
            }
            see("#lost", "The job is not answering");
            submit("request", "id", "late", "position", "3");
            see("#answer", "No answer yet");
            try (LocalFlink flink = kafka.start(kafka.jobOptionsWithAll(), savepoint)) {
                flink.awaitRunning();
                see("#live", "● Live");
                see("#queue", "late has waited");
                element("form[data-event=request] button").click();
                see("#answer", "Already done. late waits");
            }
        }
    }

    private void signInAndOpenALine() throws Exception {
        browser.get(console.address);
        see("#sign-in", "Token");
        element("[name=token]").sendKeys("track\n");
        see("#sign-in", "Not signed in");
        element("[name=token]").clear();
        element("[name=token]").sendKeys("all\n");
        see("#opening", "Open a line");
        element("#opening summary").click();
        submit("open", "line", NAME);
        see("#figures", "bounded");
        assertThat(element("#line-name").getText()).isEqualTo(NAME);
    }

    private void bookSoThatAnotherMoves() throws Exception {
        element("#line summary").click();
        submit("server", "id", "west", "position", "0");
        see("#answer", "west is on the line");
        submit("server", "id", "east", "position", "10");
        see("#answer", "east is on the line");
        submit("request", "id", "first", "position", "6");
        see("#answer", "first has east");
        submit("request", "id", "second", "position", "9");
        see("#answer", "second has east");
        see("#answer", "from east to west");
        see("#requests", "has west");
    }

    private void aRejectionKeepsWhatWasTyped() throws Exception {
        submit("request", "id", "first", "position", "2");
        see("#answer", "Rejected (conflict)");
        assertThat(element("form[data-event=request] [name=position]").getDomProperty("value"))
                .isEqualTo("2");
        element("[data-dismiss]").click();
    }

    private void aSecondPersonOverrides() throws Exception {
        String firstWindow = browser.getWindowHandle();
        String link = browser.getCurrentUrl();
        browser.switchTo().newWindow(WindowType.WINDOW).get(link + "&request=first");
        see("#request", "from east to west");
        submit("assign", "to", "east");
        see("#answer", "first has east");
        browser.close();
        browser.switchTo().window(firstWindow);
        see("#requests", "has east, 4 away, pinned");
    }

    private void screenshots() throws Exception {
        for (int width : List.of(360, 1200)) {
            browser.executeCdpCommand(
                    "Emulation.setDeviceMetricsOverride",
                    Map.of("width", width, "height", 1100, "deviceScaleFactor", 1, "mobile", false));
            browser.navigate().refresh();
            see("#requests", "pinned");
            assertThat(browser.executeScript(
                            "return document.documentElement.scrollWidth <= document.documentElement.clientWidth"))
                    .as("fits the screen")
                    .isEqualTo(true);
            assertThat(element("#line").getDomProperty("innerHTML")).doesNotContain("NaN", "undefined");
            Files.write(
                    Files.createDirectories(Path.of("target/screenshots")).resolve("console-" + width + ".png"),
                    browser.getScreenshotAs(OutputType.BYTES));
        }
    }

    private void submit(String event, String... namesAndValues) {
        WebElement input = null;
        for (int i = 0; i < namesAndValues.length; i += 2) {
            input = element("form[data-event=" + event + "] [name=" + namesAndValues[i] + "]");
            input.clear();
            input.sendKeys(namesAndValues[i + 1]);
        }
        input.sendKeys("\n");
    }

    private void see(String selector, String text) throws Exception {
        Await.until(
                selector + " to say: " + text, () -> element(selector).getText().contains(text));
    }

    private WebElement element(String selector) {
        return browser.findElement(By.cssSelector(selector));
    }
}
