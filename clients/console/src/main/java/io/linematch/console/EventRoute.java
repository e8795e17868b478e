package io.linematch.console;

import com.fasterxml.jackson.databind.JsonNode;
import io.linematch.events.Receipts;
import io.linematch.schemas.Codec;
import io.linematch.schemas.Receipt;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** {@code POST /api/events}. */
record EventRoute(Answers answers) {
    static final int LARGEST_BODY = 1 << 20;
    static final int LONGEST_LIST = 1000;

    @SuppressWarnings("FutureReturnValueIgnored") // Every answer completes, at the latest when its time is up.
    void post(Exchange exchange) throws IOException {
        boolean committed = exchange.flag("committed", false);
        JsonNode body = Exchange.parse(exchange.body(LARGEST_BODY));
        List<JsonNode> events = body.isArray() ? body.valueStream().toList() : List.of(body);
        if (events.size() > LONGEST_LIST) {
            throw new Refusal(413, "the list has " + events.size() + " events; send at most " + LONGEST_LIST);
        }
        if (!events.stream().allMatch(JsonNode::isObject)) {
            throw new Refusal(400, "the body must be one JSON object, or a list of them");
        }
        List<Answers.Asked> asked =
                answers.ask(events.stream().map(this::question).toList(), committed);
        CompletableFuture.allOf(asked.stream().map(each -> each.answer).toArray(CompletableFuture<?>[]::new))
                .thenRunAsync(
                        () -> {
                            List<Receipt> receipts = asked.stream()
                                    .map(each -> each.answer.join())
                                    .toList();
                            if (body.isArray()) {
                                exchange.answer(
                                        200, receipts.stream().map(Json::of).toList());
                            } else {
                                exchange.answer(statusOf(receipts.get(0)), Json.of(receipts.get(0)));
                            }
                        },
                        exchange.request().getComponents().getExecutor());
    }

    private Answers.Question question(JsonNode event) {
        byte[] json = Exchange.bytesOf(event);
        if (json.length > Codec.LARGEST_RECORD) {
            throw new Refusal(413, "an event has " + json.length + " bytes; send at most " + Codec.LARGEST_RECORD);
        }
        return answers.question(event.path("line").asText(""), json);
    }

    private static int statusOf(Receipt receipt) {
        return switch (receipt.getStatus()) {
            case Receipts.REJECTED -> 422;
            case Answers.PENDING -> 202;
            case Answers.UNAVAILABLE -> 503;
            default -> 200;
        };
    }
}
