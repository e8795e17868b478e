package io.linematch.events;

import io.linematch.matcher.Placement;
import io.linematch.matcher.output.CallStatus;
import io.linematch.matcher.spi.Line;
import io.linematch.matcher.spi.Region;
import io.linematch.matcher.spi.RegionView;
import io.linematch.schemas.Receipt;
import io.linematch.schemas.Rejection;
import java.util.Locale;

/** Makes receipts. */
public final class Receipts {
    public static final String REJECTED = "rejected";

    private Receipts() {}

    public static Receipt of(Line.Outcome outcome, String line) {
        Receipt receipt = new Receipt();
        receipt.setStatus(labelOf(outcome));
        receipt.setLine(line);
        return receipt;
    }

    public static Receipt of(Rejection rejection) {
        Receipt receipt = new Receipt();
        receipt.setLine(rejection.getLine());
        reject(receipt, rejection);
        return receipt;
    }

    public static String labelOf(Line.Outcome outcome) {
        return outcome.name().toLowerCase(Locale.ROOT);
    }

    public static void reject(Receipt receipt, Rejection rejection) {
        receipt.setStatus(REJECTED);
        receipt.setCode(rejection.getCode());
        receipt.setMessage(rejection.getMessage());
    }

    /** Says where the receipt's request stands, if it has one. The region is the one that would have it. */
    public static void addStanding(Receipt receipt, Region region) {
        String id = receipt.getRequest();
        if (id == null) {
            return;
        }
        RegionView view = region.view();
        Placement placement = region.isOpen() ? view.request(id) : null;
        if (placement == null) {
            receipt.setStanding("absent");
            return;
        }
        CallStatus call = view.call(id);
        receipt.setStanding(placement.server() == null ? "waiting" : "assigned");
        receipt.setServer(placement.server());
        receipt.setDistance(placement.distance());
        receipt.setEta(call == null ? null : call.eta());
        receipt.setReason(placement.server() == null ? view.whyWaiting(id) : null);
    }
}
