package io.linematch.cli;

import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.flink.metrics.CharacterFilter;
import org.apache.flink.metrics.LogicalScopeProvider;
import org.apache.flink.metrics.Metric;
import org.apache.flink.metrics.MetricConfig;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.reporter.MetricReporter;
import org.apache.flink.metrics.reporter.MetricReporterFactory;

/** A metric reporter that only notes the names under which Flink's Prometheus reporter would offer each metric. */
public final class PrometheusNames implements MetricReporterFactory, MetricReporter {
    static final Set<String> REPORTED = ConcurrentHashMap.newKeySet();

    @Override
    public MetricReporter createMetricReporter(Properties properties) {
        return this;
    }

    @Override
    public void notifyOfAddedMetric(Metric metric, String name, MetricGroup group) {
        CharacterFilter filter = text -> text.replaceAll("[^a-zA-Z0-9:_]", "_");
        REPORTED.add("flink_" + LogicalScopeProvider.castFrom(group).getLogicalScope(filter, '_') + "_"
                + filter.filterCharacters(name));
    }

    @Override
    public void notifyOfRemovedMetric(Metric metric, String name, MetricGroup group) {}

    @Override
    public void open(MetricConfig config) {}

    @Override
    public void close() {}
}
