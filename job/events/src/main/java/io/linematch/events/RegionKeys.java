package io.linematch.events;

/** A region's key, in Flink and on the assignments topic: {@code line#region}, or the line alone for region 0. */
public final class RegionKeys {
    private static final char SEPARATOR = '#';

    private RegionKeys() {}

    public static String of(String line, int region) {
        return region == 0 ? line : line + SEPARATOR + region;
    }

    /** Returns the line of a region above 0. The last separator is ours, whatever the line's name. */
    public static String line(String key) {
        return key.substring(0, key.lastIndexOf(SEPARATOR));
    }

    /** Returns the number of a region above 0. */
    public static int region(String key) {
        return Integer.parseInt(key.substring(key.lastIndexOf(SEPARATOR) + 1));
    }
}
