package io.linematch.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaPackage;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import io.linematch.matcher.LineMatcher;
import org.junit.jupiter.api.Test;

/** The boundaries between the modules, and inside the job. */
class ModuleBoundariesTest {
    private static final JavaClasses ALL = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.linematch");

    @Test
    void nobodyOutsideTheMatcherUsesItsInternals() {
        noClasses()
                .that()
                .resideOutsideOfPackage("io.linematch.matcher..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("io.linematch.matcher.internal..")
                .check(ALL);
    }

    @Test
    void matchingKnowsNothingOfKafka() {
        noClasses()
                .that()
                .resideInAnyPackage("io.linematch.flink", "..pipeline.match", "..pipeline.state", "..pipeline.records")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "org.apache.kafka..", "org.apache.flink.connector..", "..pipeline.read", "..pipeline.write")
                .check(ALL);
    }

    @Test
    void everyPackageHasAnOverview() {
        assertThat(ALL.stream()
                        .map(JavaClass::getPackage)
                        .distinct()
                        .filter(each -> each.tryGetPackageInfo().isEmpty())
                        .map(JavaPackage::getName))
                .isEmpty();
    }

    /** LineMatcher is the door from the public package, whose types everything uses, to the rest. So it stands apart, as does AssignmentView. */
    @Test
    void noPackagesFormACycle() {
        SlicesRuleDefinition.slices()
                .matching("io.linematch.(**)")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(
                        JavaClass.Predicates.belongToAnyOf(
                                LineMatcher.class, io.linematch.schemas.AssignmentView.class),
                        DescribedPredicate.alwaysTrue())
                .check(ALL);
    }
}
