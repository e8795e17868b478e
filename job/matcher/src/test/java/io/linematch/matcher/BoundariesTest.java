package io.linematch.matcher;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.EnumSet;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The boundaries inside the matcher. */
class BoundariesTest {
    private static final JavaClasses MATCHER = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.linematch.matcher");

    @Test
    void onlyTheRegistryKnowsAPolicysClasses() {
        for (Policy policy : EnumSet.complementOf(EnumSet.of(Policy.SOONEST))) {
            String own = "..policy." + policy.label();
            noClasses()
                    .that()
                    .resideOutsideOfPackage(own)
                    .and()
                    .doNotHaveSimpleName("Policies")
                    .should()
                    .dependOnClassesThat()
                    .resideInAPackage(own)
                    .check(MATCHER);
        }
    }

    @Test
    void theRulesNameNoPolicy() {
        for (Policy policy : Policy.values()) {
            noClasses()
                    .that()
                    .resideInAnyPackage(
                            "..rules", "..distance", "..queue", "..model", "..index", "..optimum", "..netcost")
                    .should()
                    .accessField(Policy.class, policy.name())
                    .check(MATCHER);
        }
    }

    @Test
    void eachLayerUsesOnlyThoseBelowIt() {
        List<String> upwards = List.of(
                "..internal.collect",
                "..internal.store",
                "..internal.model",
                "..internal.index",
                "..internal.optimum",
                "..internal.strategy",
                "..internal.policy..",
                "..internal.queue",
                "..internal.planner",
                "..internal.distance",
                "..internal.rules");
        for (int layer = 0; layer < upwards.size() - 1; layer++) {
            noClasses()
                    .that()
                    .resideInAPackage(upwards.get(layer))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(
                            upwards.subList(layer + 1, upwards.size()).toArray(String[]::new))
                    .check(MATCHER);
        }
    }

    @Test
    void thePublicPackageReachesTheInternalsOnlyThroughTheSpi() {
        noClasses()
                .that()
                .resideInAPackage("io.linematch.matcher")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("..internal..")
                .check(MATCHER);
    }

    @Test
    void neitherPlannerKnowsTheOtherAndStandbyKnowsNeither() {
        noClasses()
                .that()
                .resideInAnyPackage("..internal.fleet", "..internal.standby", "..matcher.road")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("..internal.distance", "..internal.rules", "..internal.policy..")
                .check(MATCHER);
        noClasses()
                .that()
                .resideInAnyPackage("..internal.distance", "..internal.standby", "..matcher.road")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("..internal.fleet")
                .check(MATCHER);
    }
}
