package io.linematch.pipeline.records;

import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * How one type is written between operators.
 *
 * @param <T> the type
 */
interface RecordFormat<T> {
    void write(T record, DataOutputView out) throws IOException;

    T read(DataInputView in) throws IOException;

    /** Our own records never change once they are made. */
    default T copy(T record) {
        return record;
    }
}
