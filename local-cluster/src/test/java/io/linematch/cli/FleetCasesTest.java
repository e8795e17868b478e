package io.linematch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Worked examples of a fleet, and of what goes wrong in its feed. All begin at 10:00, at 1 km a minute. */
class FleetCasesTest {
    private static final String ROUTE = "../docs/examples/python/route.geojson";
    private static final String OPEN =
            "{'type':'open','line':'example','policy':'soonest','speed':60,'road':'divided','turns':[0,10,20],'time':0}";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        fleet/behind       | assigned a far 8 | go far a 10:08 near 10:23
        fleet/other-side   | assigned a far 12 | go far a 10:12 near 10:13
        fleet/ring         | assigned a across 1 | go across a 10:01
        fleet/one-way-loop | assigned a coming 6 | go coming a 10:06
        fleet/skills       | assigned lorry truck 19; waiting spill no_skill | go truck lorry 10:19
        fleet/urgent-keeps | assigned urgent c1 5; assigned routine c2 55 | go c1 urgent 10:05
        fleet/urgent-takes | assigned routine near 4; assigned urgent near 3; reassigned routine far 176 preempted | go near urgent 10:04
        fleet/soon-free    | assigned a near 0; waiting b crew_due; assigned b far 48 | expect near b 10:10
        fleet/reckoned     | assigned a west 40; assigned b west 1; reassigned a east 50 repair | go west b 10:21
        fleet/turnout      | assigned a van 10 | go van a 10:13
        live/old-report    | assigned a c7 2 | go c7 a 10:12
        live/wrong-clock   | assigned a van 0; waiting b all_busy; released a; assigned b van 5 | go van b 10:10
        live/old-call      | assigned near van 2; waiting far all_busy | go van near 10:02
        live/silent        | assigned a mute 10; reassigned a live 24 silent | stop mute silent; go live a 10:30
        live/decline       | assigned a c7 5; reassigned a c3 15 declined | stop c7 declined; go c3 a 10:16
        live/shift-end     | assigned a early 30; released a; assigned b late 31 | go late b 11:12
        live/give-up-late  | assigned far van 60; assigned near van 1; waiting far diverted; released far gave_up | go van near 10:22
        """)
    void anExampleHasItsAnswer(String name, String changes, String order) throws IOException {
        Cli.run("run", "--engine", "direct", Cli.example(name + ".jsonl"), "--out", folder)
                .expect(0);
        assertThat(changes()).isEqualTo(changes);
        assertThat(orders()).contains(order);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"recorded-work|A1,a,c1,30,0,;A1,b,c1,0,0,", "recorded-reports|A1,a,c1,30,0,"})
    void aRecordingHasItsCallsWorkAndShifts(String name, String rows) throws IOException {
        assertThat(Cli.run(
                                "simulate",
                                "--speed",
                                60,
                                "--input",
                                Cli.example("live/" + name + ".jsonl"),
                                "--out",
                                folder)
                        .expect(0)
                        .out())
                .contains("for 1 crew", "Observed: mean");
        assertThat(folder.resolve("responses.csv")).content().contains(rows.split(";", -1));
    }

    @Test
    void anotherPolicyIgnoresAFleetsFieldsWhateverTheirTypeAndAFleetRejectsWhatItCannotRead() throws IOException {
        String odd = "'position':1,'direction':{'deg':90},'skills':7,'latitude':'n/a'}";
        Cli result = run(
                        "{'type':'server','line':'plain','id':'s'," + odd,
                        "{'type':'request','line':'plain','id':'r','position':2,'needs':true}",
                        OPEN,
                        "{'type':'server','line':'example','id':'s','position':1,'direction':'north'}")
                .expect(1);
        assertThat(changes()).isEqualTo("assigned r s 1");
        assertThat(result.err()).contains("row 4", "north", "up").doesNotContain("row 1:", "row 2:");
    }

    @Test
    void coordinatesArePlacedOnTheRouteAndAParkedCrewsJitterDoesNotTurnItRound() throws IOException {
        Cli result = run(
                        OPEN,
                        "{'type':'server','line':'example','id':'van','latitude':52.045,'longitude':5,'heading':2,'time':0}",
                        "{'type':'update_server','line':'example','id':'van','latitude':52.04495,'longitude':5.0001,'heading':185,'time':1000}",
                        "{'type':'request','line':'example','id':'off','latitude':52.05,'longitude':5.1,'time':2000}",
                        "{'type':'request','line':'example','id':'ahead','latitude':52.063,'longitude':5,'heading':350,'time':2000}")
                .expect(1);
        assertThat(changes()).matches("assigned ahead van 2\\.00\\d*");
        assertThat(result.err()).containsPattern("row 4: .* 6.9 km from the route");
        assertThat(folder.resolve("orders.jsonl")).content().containsPattern("\"latitude\":52\\.06[23]");
    }

    @Test
    void aMisdatedReleaseInARecordingIsNotTenYearsOfWork() throws IOException {
        run(
                        OPEN,
                        "{'type':'server','line':'example','id':'van','position':0,'time':0}",
                        "{'type':'request','line':'example','id':'a','position':0,'time':0}",
                        "{'type':'pin','line':'example','id':'a','time':0}",
                        "{'type':'request','line':'example','id':'b','position':0,'time':600000}",
                        "{'type':'release','line':'example','id':'a','time':'2036-01-01T00:00:00Z'}",
                        "{'type':'pin','line':'example','id':'b','time':660000}")
                .expect(0);
        Cli result =
                Cli.run("simulate", folder.resolve("in.jsonl"), "--out", folder).expect(0);
        assertThat(result.err()).contains("1 of the events have a time beyond maxSkew");
        assertThat(result.out()).contains("Response: mean 0.0 min");
    }

    private Cli run(String... events) throws IOException {
        Path input = Files.writeString(
                folder.resolve("in.jsonl"), String.join("\n", events).replace('\'', '"'));
        return Cli.run("run", "--engine", "direct", "--route", ROUTE, input, "--out", folder);
    }

    private String changes() throws IOException {
        return spell("events.jsonl", "type", "request", "server", "distance", "reason");
    }

    private String orders() throws IOException {
        return spell("orders.jsonl", "type", "server", "request", "eta", "nextServer", "nextEta", "reason");
    }

    private String spell(String file, String... fields) throws IOException {
        return new ObjectMapper()
                        .readerFor(JsonNode.class)
                        .<JsonNode>readValues(Files.readString(folder.resolve(file)))
                        .readAll()
                        .stream()
                        .map(record -> Stream.of(fields)
                                .filter(record::hasNonNull)
                                .map(field -> field.endsWith("ta")
                                        ? Instant.ofEpochMilli(record.get(field).asLong())
                                                .toString()
                                                .substring(11, 16)
                                        : record.get(field).asText())
                                .collect(Collectors.joining(" ")))
                        .collect(Collectors.joining("; "));
    }
}
