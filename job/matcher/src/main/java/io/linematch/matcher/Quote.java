package io.linematch.matcher;

/** What a request at some position would meet. Implemented by the matcher alone, so that later releases can add methods. */
public interface Quote {
    /** Returns the nearest server that has room. The policy may give a real request another. */
    String server();

    /** Returns the distance to that server. */
    double distance();

    /** Returns how much the optimum would rise. */
    double optimumRise();
}
