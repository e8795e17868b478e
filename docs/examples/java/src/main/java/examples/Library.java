package examples;

import io.linematch.matcher.Change;
import io.linematch.matcher.Event;
import io.linematch.matcher.LineMatcher;
import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import java.util.List;

/** The matcher on its own, with no Kafka or Flink. */
public final class Library {
    public static void main(String[] args) {
        LineMatcher line = new LineMatcher(Settings.defaults().withPolicy(Policy.BOUNDED));
        line.apply(Event.server("west", 0, 1));
        line.apply(Event.server("east", 10, 1));
        for (Event call : List.of(Event.request("first", 6), Event.request("second", 9))) {
            for (Change change : line.apply(call)) {
                System.out.println(change.type() + " " + change.request() + " to " + change.server());
            }
        }
        System.out.println("cost " + line.cost() + ", optimum " + line.optimum());
        System.out.println("first is on " + line.request("first").orElseThrow().server());
    }

    private Library() {}
}
