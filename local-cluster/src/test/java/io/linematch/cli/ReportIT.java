package io.linematch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.logging.LogType;

/** The report in headless Chromium. Screenshots go to target/screenshots. */
@Tag("outside-tools")
class ReportIT {
    private static ChromeDriver browser;

    @TempDir
    Path folder;

    @BeforeAll
    static void start() {
        browser = Programs.browser();
    }

    @AfterAll
    static void stop() {
        browser.quit();
    }

    @AfterEach
    void nothingWentWrong() {
        assertThat(browser.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
        assertThat(browser.executeScript(
                        "return document.documentElement.scrollWidth <= document.documentElement.clientWidth"))
                .as("fits the screen")
                .isEqualTo(true);
        assertThat(browser.findElement(By.tagName("main")).getDomProperty("innerHTML"))
                .doesNotContain("NaN", "undefined");
    }

    private void open(int width, Object... command) {
        Cli.run(Stream.concat(Stream.of(command), Stream.of("--engine", "direct", "--out", folder))
                        .toArray())
                .expect(0);
        browser.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", width < 500 ? 1700 : 1100, "deviceScaleFactor", 1, "mobile", false));
        browser.get(folder.resolve("report.html").toUri().toString());
    }

    private static WebElement element(String id) {
        return browser.findElement(By.id(id));
    }

    private static void screenshot(String name) throws IOException {
        Files.write(
                Files.createDirectories(Path.of("target/screenshots")).resolve(name + ".png"),
                browser.getScreenshotAs(OutputType.BYTES));
    }

    @ParameterizedTest
    @ValueSource(ints = {1200, 360})
    void aSimulationShowsJourneysAndResponses(int width) throws Exception {
        open(width, "demo");
        assertThat(element("response").getText()).matches("\\d+\\.\\d min on average");
        assertThat(element("in-time").getText()).endsWith("% in 20 min");
        assertThat(element("when-note").getText())
                .as("the evening rush")
                .contains("then")
                .doesNotContain("chance");
        assertThat(element("assumptions").getText()).contains("60 km an hour", "divided", "--policy soonest");
        assertThat(browser.findElements(By.cssSelector("#by-hour rect"))).hasSizeGreaterThan(20);
        assertThat(browser.findElements(By.cssSelector("#by-position line.target")))
                .as("one for each carriageway")
                .hasSize(2);
        assertThat(browser.findElements(By.cssSelector("#journeys circle")))
                .as("50 calls, of which two are marked as among the worst")
                .hasSize(52);
        for (String leg : List.of("request", "moved")) {
            assertThat(browser.findElements(By.cssSelector("#journeys line." + leg)))
                    .isNotEmpty();
        }
        assertThat(element("journeys").getText()).contains("Up:", "Down:");
        screenshot("simulation-" + width);
        String busiest = element("journeys").getText();
        element("journey-time").sendKeys(Keys.HOME);
        assertThat(element("journeys").getText()).isNotEqualTo(busiest).containsPattern("0[1-3]:00");
        WebElement worst = browser.findElement(By.cssSelector("#worst tbody tr"));
        assertThat(worst.getDomProperty("textContent")).contains("call-", "crew-", "78.1");
        worst.findElement(By.tagName("button")).sendKeys(Keys.ENTER);
        assertThat(element("journeys-note").getText())
                .contains("round " + worst.findElement(By.cssSelector("th, td")).getDomProperty("textContent"));
        browser.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("media", "print"));
        assertThat(element("journey-time").isDisplayed()).isFalse();
        browser.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("media", ""));
    }

    private void openCase(String name, String... flags) {
        Path files = Cli.example("planning/" + name);
        open(
                1200,
                Stream.concat(
                                Stream.of(
                                        "simulate",
                                        "--speed",
                                        60,
                                        "--duration-unit",
                                        "minutes",
                                        "--within",
                                        20,
                                        "--servers",
                                        files.resolve("crews.csv"),
                                        "--requests",
                                        files.resolve("calls.csv")),
                                Stream.of(flags))
                        .toArray());
    }

    @Test
    void aFleetsReportNamesWhereCallsAreLate() {
        openCase("wrong-stretch", "--after", "return");
        assertThat(element("where").getText()).contains("80");
        assertThat(element("where-note").getText()).as("from so few calls").endsWith("That may be chance.");
        openCase("gave-up", "--give-up-after", "30", "--max-distance", "0.1");
        assertThat(element("response").getText()).isEqualTo("Nobody reached");
        assertThat(element("groups").getText()).contains("All 3 – – –");
    }

    @Test
    void aFleetsTilesFollowTheSelectedLine() {
        openCase("two-roads");
        assertThat(element("response").getText()).isEqualTo("1.0 min on average");
        element("line").sendKeys(Keys.ARROW_DOWN);
        assertThat(element("response").getText()).isEqualTo("59.0 min on average");
        browser.get("about:blank");
        browser.navigate().back();
        assertThat(element("response").getText())
                .as("after Back")
                .startsWith(element("line").getDomProperty("selectedIndex").equals("0") ? "1.0" : "59.0");
    }

    @Test
    void aSimulatedComparisonListsEveryRowAndNamesTheBest() throws IOException {
        open(
                1200,
                "compare",
                "--speed",
                "60",
                "--servers",
                Files.writeString(folder.resolve("s"), "id,position\n<img src=x>,0\n"),
                "--requests",
                Files.writeString(
                        folder.resolve("r"),
                        "position,time,end\n9,08:00,08:30\n40,08:05,08:10\n8,08:10,08:20\n7,08:11,08:20\n"));
        assertThat(browser.findElements(By.cssSelector("#advice-table tbody tr")))
                .hasSizeBetween(2, 12);
        assertThat(browser.findElements(By.cssSelector("#advice-table tr.chosen")))
                .hasSize(1);
        assertThat(element("flags").getText()).startsWith("--policy ");
        assertThat(element("gain").getText()).contains("so few calls");
        assertThat(browser.findElements(By.tagName("img"))).isEmpty();
        screenshot("advice");
    }

    @ParameterizedTest
    @ValueSource(ints = {1200, 360})
    void aReplayCanBeSteppedThroughByKeyboard(int width) throws Exception {
        Path tables = Files.createDirectories(folder.resolve("tables"));
        Cli.run("demo", "--engine", "direct", "--out", tables).expect(0);
        // With half of the fleet some calls must wait.
        Path crews = tables.resolve("crews.csv");
        Files.write(crews, Files.readAllLines(crews).subList(0, 11));
        open(
                width,
                "run",
                "--requests",
                tables.resolve("calls.csv"),
                "--servers",
                crews,
                "--policy",
                "bounded",
                "--unit",
                "km");
        assertThat(element("ratio").getText()).matches("1\\.0\\d\\d×");
        assertThat(element("distance").getText()).endsWith("km on average");
        assertThat(element("waits-note").getText()).contains("min on average");
        assertThat(element("cost").getText()).containsPattern("time\\s+.*\\d\\d:00");
        assertThat(element("use-rows").getText()).containsPattern("crew-2 15 1 of 1");
        assertThat(element("shortage").getText()).matches("\\d+ to \\d+ km");
        element("step").sendKeys(Keys.HOME);
        assertThat(element("story").getText()).contains("call-1 is assigned");
        element("play").sendKeys(Keys.ENTER);
        Await.until("the next step", () -> !element("story").getText().contains("call-1 "));
        element("step").sendKeys(Keys.PAGE_UP, Keys.PAGE_UP, Keys.PAGE_UP);
        assertThat(element("play").getText()).isEqualTo("Play");
        element("next-move").sendKeys(Keys.SPACE);
        assertThat(element("story").getText()).contains("moves from crew-", "repair");
        assertThat(browser.findElements(By.cssSelector("#picture path.moved.dashed")))
                .isNotEmpty();
        screenshot("replay-" + width);
    }

    @Test
    void compareShowsEveryPolicyAndMarkupStaysText() throws IOException {
        String name = "</script><img src=x onerror=alert(1)>/*DATA*/";
        open(
                1200,
                "compare",
                "--input",
                Traffic.write(folder.resolve("in"), Traffic.line(name, Settings.defaults(), 300, 300)));
        assertThat(browser.findElements(By.cssSelector("#policies circle"))).hasSize(13);
        assertThat(browser.findElements(By.tagName("img"))).isEmpty();
        assertThat(element("line").getText()).contains(name);
        screenshot("compare");
        element("line").sendKeys(Keys.ARROW_DOWN, Keys.ARROW_DOWN);
        assertThat(element("moves").getText()).as("online's").isEqualTo("0.00 per request");
    }

    @Test
    void slotsAreDrawnAsLocalTimes() throws IOException {
        open(
                1200,
                "run",
                "--servers",
                Cli.example("tables/slots.csv"),
                "--requests",
                Cli.example("tables/slot-wish.csv"),
                "--time-zone",
                "Asia/Kolkata");
        assertThat(element("use-rows").getText()).contains("early 03-03 09:00", "20 min");
        assertThat(element("picture").getText()).contains("09:");
        assertThat(element("cost").getText()).contains("10 min");
        screenshot("slots");
    }

    @Test
    void aLongRunIsSummarised() throws IOException {
        open(
                1200,
                "run",
                "--input",
                Traffic.write(
                        folder.resolve("in"),
                        Traffic.line("long", Settings.defaults().withPolicy(Policy.GREEDY), 200_000, 100_000)));
        assertThat(Files.size(folder.resolve("report.html"))).isLessThan(1_500_000);
        assertThat(element("sampling").getText()).contains("a sample");
        screenshot("long");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "{\"type\":\"server\",\"line\":\"a\",\"id\":\"s\",\"position\":1}",
                "{\"type\":\"request\",\"line\":\"a\",\"id\":\"r\",\"position\":0}"
            })
    void almostNothingStillDraws(String events) throws IOException {
        open(360, "run", "--input", Files.writeString(folder.resolve("in"), events));
        assertThat(element("overview").getText()).containsPattern("[01] requests? on [01] line");
    }
}
