package io.linematch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** From a log to a recommendation and a fleet, as a user goes. */
class SimulationCommandsTest {
    @TempDir
    static Path demo;

    @TempDir
    Path folder;

    private static final String ROAD =
            " --speed 60 --road divided --turn-time 2 --turns 0,10,20,30,40,50,60,70,80,90,100,110,120,130,140,150,160,170,180,190,200";

    private static String demoOutput;

    @BeforeAll
    static void writeTheDemosLog() {
        demoOutput =
                Cli.run("demo", "--engine", "direct", "--out", demo).expect(0).out();
    }

    private Cli command(String words, Object... more) {
        return Cli.run(
                Stream.concat(Stream.of(words.split(" ", -1)), Stream.of(more)).toArray());
    }

    private Cli onTheDemo(String words) {
        return command(
                words,
                "--requests",
                demo.resolve("calls.csv"),
                "--servers",
                demo.resolve("crews.csv"),
                "--out",
                folder);
    }

    private Cli onTables(String words, String crews, String calls) throws IOException {
        return command(
                words,
                "--servers",
                Files.writeString(folder.resolve("s.csv"), crews),
                "--requests",
                Files.writeString(folder.resolve("r.csv"), calls),
                "--out",
                folder);
    }

    private JsonNode summary() throws IOException {
        return new ObjectMapper().readTree(folder.resolve("summary.json").toFile());
    }

    @Test
    void theDemoSaysWhatWasGainedAndItsEventsReplayToTheSameAnswers() throws IOException {
        assertThat(demoOutput).containsPattern("Gained: .* min less than with the soonest free crew");
        command("run --engine direct", demo.resolve("arrivals.jsonl"), "--out", folder)
                .expect(0);
        assertThat(folder.resolve("events.jsonl")).hasSameBinaryContentAs(demo.resolve("events.jsonl"));
        assertThat(summary().get("requests").asInt())
                .isEqualTo(Files.readAllLines(demo.resolve("responses.csv")).size() - 1);
    }

    @Test
    void theRecommendedFlagsGiveTheirRowsFigures() throws IOException {
        String flags = onTheDemo("compare --report-every 60" + ROAD)
                .expect(0)
                .out()
                .lines()
                .reduce((a, b) -> b)
                .orElseThrow()
                .replace("Recommended: ", "");
        assertThat(flags).contains("--policy soonest");
        JsonNode row = summary()
                .get("rows")
                .valueStream()
                .filter(each -> each.get("flags").asText().equals(flags))
                .findFirst()
                .orElseThrow();
        onTheDemo("simulate --report-every 60" + ROAD + " " + flags).expect(0);
        assertThat(summary().get("meanMinutes")).isEqualTo(row.get("meanMinutes"));
    }

    @Test
    void thePlannedFleetReachesItsTargetAndOneCrewFewerDoesNot() throws IOException {
        String flags = "--speed 60 --report-every 60 --within 20 --policy bounded --queue-order distance";
        Path crews = folder.resolve("crews.csv");
        assertThat(command("plan --share 0.9 " + flags, "--requests", demo.resolve("calls.csv"), "--out", crews)
                        .expect(0)
                        .out())
                .containsPattern(" 8\\d\\.\\d%\n +\\d+ +9\\d\\.\\d%  <- planned\n");
        command("simulate " + flags, "--requests", demo.resolve("calls.csv"), "--servers", crews, "--out", folder)
                .expect(0);
        assertThat(summary().get("shareWithin").asDouble()).isGreaterThanOrEqualTo(0.9);
    }

    @Test
    void aTargetThatNoFleetReachesIsSaidToBeSo() {
        assertThat(command(
                                "plan --speed 60 --within 0.01 --share 1",
                                "--requests",
                                demo.resolve("calls.csv"),
                                "--out",
                                folder.resolve("none.csv"))
                        .expect(2)
                        .err())
                .contains("no fleet of up to");
        assertThat(folder.resolve("none.csv")).doesNotExist();
    }

    @Test
    void linesCapacitiesShiftsPrioritiesAndRepeatedIdsAreAllSimulated() throws IOException {
        Cli result = onTables(
                        "simulate --speed 60 --policy greedy --server-time from --server-end to --request-priority urgency --give-up-after 90",
                        "line,id,position,capacity,from,to\na,=depot,0,2,08:00,12:00\n",
                        """
                line,id,position,time,end,urgency
                a,x,30,08:00,08:10,0
                a,y,20,08:01,08:11,1
                a,x,10,08:12,08:22,5
                a,open,10,08:13,,0
                b,alone,1,08:00,08:10,0
                """)
                .expect(1);
        assertThat(Files.readAllLines(folder.resolve("responses.csv")))
                .containsExactly(
                        "line,request,server,response_minutes,moves,position,status,time,priority,distance",
                        "a,x,'=depot,44,1,30,reached,08:00:00,0,20",
                        "a,y,'=depot#2,20,0,20,reached,08:01:00,1,20",
                        "a,x#2,'=depot,2,0,10,reached,08:12:00,5,2",
                        "b,alone,,,0,1,gave_up,08:00:00,0,");
        assertThat(result.err()).contains("row 5: the call has no duration", "line 'b' has 1 request but no servers");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "simulate|position,time,end;1,08:00,09:00|--speed",
                "simulate --speed 60 --speed 80|position,time,end;1,08:00,09:00|given twice",
                "simulate --speed 0|position,time,end;1,08:00,09:00|--speed is 0",
                "simulate --speed 1e-9|position,time,end;1,08:00,09:00|own unit",
                "simulate --speed 60|position;1|--request-time",
                "simulate --speed 60|position,time;1,08:00|--request-duration",
                "simulate --speed 60 --policy bounded --standby demand|position,time,end;1,08:00,09:00|needs --policy soonest",
                "simulate --speeds 7=fast|position,time,end;1,08:00,09:00|07:00=40",
                "simulate --speed 60 --demand 0|position,time,end;1,08:00,09:00|--demand is 0",
                "simulate --speed 60 --road divided --turns 0|position,time,end,direction;1,08:00,09:00,north|--up",
                "compare --within 5|position,time,end;1,08:00,09:00|--speed"
            })
    void whatIsMissingIsNamedByItsFlag(String words, String calls, String hint) throws IOException {
        assertThat(onTables(words, "position\n0\n", calls.replace(';', '\n'))
                        .expect(2)
                        .err())
                .contains(hint);
    }

    @Test
    void theReadmeQuotesTheDemo() throws IOException {
        assertThat(demoOutput
                        .lines()
                        .filter(line -> line.matches("(Response|In time|Standby|Moves|Gained):.*"))
                        .toList())
                .hasSize(5)
                .isSubsetOf(Files.readAllLines(Path.of("../README.md")));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--standby demand --turnout 2",
                "--policy bounded --queue-order distance",
                "--policy soonest --after return --give-up-after 40",
                "--policy soonest --speeds 07:00=40,10:00=80"
            })
    void aSimulationsOwnArrivalsGiveTheSameResponses(String flags) throws IOException {
        onTheDemo("simulate --report-every 60" + ROAD + " " + flags).expect(0);
        Path again = folder.resolve("again");
        command(
                        "simulate --report-every 60" + ROAD + " " + flags.replace(" --give-up-after 40", ""),
                        folder.resolve("arrivals.jsonl"),
                        "--out",
                        again)
                .expect(0);
        assertThat(responses(again)).hasSizeGreaterThan(100).isEqualTo(responses(folder));
    }

    @Test
    void aSimulatedCrewThatStandsStillIsNotSilent() throws IOException {
        Path recorded = Files.writeString(folder.resolve("day.jsonl"), """
                {"type":"open","line":"A1","policy":"soonest","speed":60,"silentAfter":5}
                {"type":"server","line":"A1","id":"van","position":0,"time":"2026-01-05T10:00:00Z"}
                {"type":"request","line":"A1","id":"call","position":8,"time":"2026-01-05T11:00:00Z"}
                {"type":"pin","line":"A1","id":"call","pinTo":"van","time":"2026-01-05T11:08:00Z"}
                {"type":"release","line":"A1","id":"call","time":"2026-01-05T11:30:00Z"}
                """);
        assertThat(command("simulate", recorded, "--out", folder.resolve("out"))
                        .expect(0)
                        .out())
                .contains("Response: mean 8.0 min", " 0 calls never reached");
    }

    @Test
    void aSkillMatchesWhicheverSpacesItHas() throws IOException {
        Path crews = Files.writeString(folder.resolve("s.csv"), "position,skills\n0,tow\n9,tow|\u00A0first\u00A0aid\n");
        Path calls = Files.writeString(folder.resolve("r.csv"), "position,time,needs\n1,08:00,first  aid\n");
        assertThat(command(
                                "simulate --policy soonest --speed 60 --work 5",
                                "--servers",
                                crews,
                                "--requests",
                                calls,
                                "--out",
                                folder.resolve("out"))
                        .expect(0)
                        .out())
                .contains("Response: mean 8.0 min");
    }

    private static List<String> responses(Path results) throws IOException {
        return Files.readAllLines(results.resolve("responses.csv")).stream()
                .map(row -> String.join(",", List.of(row.split(",", -1)).subList(0, 10)))
                .toList();
    }

    @Test
    void theSpeedAndTurnoutOfObservedResponsesAreFound() throws IOException {
        onTheDemo("simulate --policy soonest --speed 80 --turnout 4 --report-every 120")
                .expect(0);
        List<String> calls = Files.readAllLines(demo.resolve("calls.csv"));
        List<String> responses = responses(folder);
        String observed = IntStream.range(0, calls.size())
                .mapToObj(i -> i == 0
                        ? calls.get(0) + ",response_minutes"
                        : withResponse(calls.get(i), responses.get(i).split(",", -1)[3]))
                .collect(Collectors.joining("\n"));
        Cli result = onTables(
                        "simulate --policy soonest --speed 60 --report-every 120 --observed response_minutes",
                        Files.readString(demo.resolve("crews.csv")),
                        observed)
                .expect(0);
        assertThat(result.out()).contains("Observed: mean", "Best fit: --speed");
        assertThat(summary().at("/bestFit/speed").asDouble()).isBetween(70.0, 90.0);
        assertThat(summary().at("/bestFit/turnout").asDouble()).isBetween(3.0, 5.0);
    }

    /** In a real log, a call ends its work's length after its crew came. */
    private static String withResponse(String call, String minutes) {
        int end = call.lastIndexOf(',') + 1;
        return call.substring(0, end)
                + Instant.parse(call.substring(end)).plusSeconds(Math.round(60 * Double.parseDouble(minutes))) + ","
                + minutes;
    }

    @Test
    void workSpeedsAndDemandChangeTheWorld() throws IOException {
        // 10 km at 30 km/h until 08:20, and then 20 km at 120. The second call waits for that, and for the work.
        onTables(
                        "simulate --policy soonest --work 15 --speeds 06:00=30,08:20=120",
                        "position\n0\n",
                        "position,time\n30,08:00\n30,08:01\n")
                .expect(0);
        assertThat(responses(folder))
                .extracting(row -> row.split(",", -1)[3])
                .containsExactly("response_minutes", "30", "44");
        onTheDemo("simulate --speed 60 --policy soonest --demand 0.5 --report-every 120")
                .expect(0);
        assertThat(summary().get("calls").asInt())
                .isEqualTo(Files.readAllLines(demo.resolve("calls.csv")).size() / 2);
    }

    @Test
    void aRosterWithSkillsKeepsToTheTurnsAndSimulatesAsPlanned() throws IOException {
        List<String> rows = Files.readAllLines(demo.resolve("calls.csv"));
        Path calls = Files.write(
                folder.resolve("calls.csv"),
                IntStream.range(0, rows.size())
                        .mapToObj(i -> rows.get(i) + (i == 0 ? ",needs" : i % 9 == 0 ? ",tow" : ","))
                        .toList());
        Path crews = folder.resolve("roster.csv");
        String flags = "--report-every 300 --within 40 --after return" + ROAD;
        String planned = command(
                        "plan --share 0.8 --shifts 06:00,14:00,22:00 " + flags, "--requests", calls, "--out", crews)
                .expect(0)
                .out();
        List<String> roster = Files.readAllLines(crews);
        assertThat(roster.get(0)).isEqualTo("line,id,position,capacity,direction,skills,from,to");
        assertThat(roster.subList(1, roster.size()))
                .allMatch(row -> row.matches("highway,[^,]*,\\d*0,1,(up|down),(tow)?,\\d\\d:00,\\d\\d:00"))
                .anyMatch(row -> row.contains(",tow,"))
                .anyMatch(row -> row.contains(",,"));
        String simulated = command("simulate " + flags, "--requests", calls, "--servers", crews, "--out", folder)
                .expect(0)
                .out();
        assertThat(simulated).contains("skill tow:", "shift 22:00 to 06:00:");
        assertThat(planned.lines().filter(line -> line.startsWith("  s")).toList())
                .hasSize(5)
                .isSubsetOf(simulated.lines().toList());
        command("plan --crews 3 --speed 60 --report-every 300", "--requests", demo.resolve("calls.csv"), "--out", crews)
                .expect(0);
        assertThat(Files.readAllLines(crews)).hasSize(4);
    }
}
