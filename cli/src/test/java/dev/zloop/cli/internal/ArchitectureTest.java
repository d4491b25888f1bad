package dev.zloop.cli.internal;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final List<String> MODULES =
      List.of("cli", "bench", "ecu", "bridge", "peripherals", "cpu", "proto", "bus");
  private static final String BENCH = "dev.zloop.bench.internal";
  private static final List<String> FEATURES = List.of();

  /** From the bottom up. The public packages and the command line lie above them all. */
  private static final List<List<String>> BENCH_LAYERS =
      List.of(
          List.of("", "config", "database", "output", "probe"),
          List.of("wiring", "network", "external"),
          List.of("core"),
          FEATURES,
          List.of("features"),
          List.of("sweep"),
          List.of("check"),
          List.of(
              "run",
              "init",
              "serve",
              "debug",
              "debug.control",
              "debug.history",
              "debug.view",
              "tools"));

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .withImportOption(location -> !location.contains("/dev/zloop/proto/"))
          .importPackages("dev.zloop");

  @ParameterizedTest
  @CsvSource({
    "bench,ecu bridge peripherals cpu proto bus",
    "ecu,peripherals cpu bus",
    "bridge,proto bus",
    "peripherals,bus",
    "cpu,bus",
    "bus,bus"
  })
  void moduleUsesOnlyThoseBelowIt(String module, String allowed) {
    String[] forbidden =
        MODULES.stream()
            .filter(other -> !other.equals(module) && !List.of(allowed.split(" ")).contains(other))
            .map(other -> "dev.zloop." + other + "..")
            .toArray(String[]::new);
    noClasses()
        .that()
        .resideInAPackage("dev.zloop." + module + "..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(forbidden)
        .check(PRODUCT);
  }

  @Test
  void packagesFormNoCycle() {
    SlicesRuleDefinition.slices()
        .matching("dev.zloop.(**)")
        .should()
        .beFreeOfCycles()
        .check(PRODUCT);
  }

  @Test
  void benchPackagesUseOnlyTheirOwnLayerAndThoseBelow() {
    List<String> upwards = new ArrayList<>();
    for (JavaClass type : PRODUCT) {
      for (Dependency use : type.getDirectDependenciesFromSelf()) {
        if (layerOf(use.getTargetClass()) > layerOf(type)) {
          upwards.add(use.getDescription());
        }
      }
    }
    assertThat(upwards).isEmpty();
  }

  /** A package that {@link #BENCH_LAYERS} does not list is a feature. */
  private static int layerOf(JavaClass type) {
    String name = type.getPackageName();
    if (!name.startsWith(BENCH)) {
      return name.startsWith("dev.zloop.bench") || name.startsWith("dev.zloop.cli")
          ? BENCH_LAYERS.size()
          : -1;
    }
    String own = name.substring(BENCH.length()).replaceFirst("^\\.", "");
    for (int layer = 0; layer < BENCH_LAYERS.size(); layer++) {
      if (BENCH_LAYERS.get(layer).contains(own)) {
        return layer;
      }
    }
    return BENCH_LAYERS.indexOf(FEATURES);
  }

  @Test
  void onlySnapshotsReachIntoPrivateFields() {
    noClasses()
        .that()
        .resideOutsideOfPackages("dev.zloop.bus.internal..")
        .should()
        .callMethodWhere(target(nameMatching("setAccessible|trySetAccessible|privateLookupIn")))
        .check(PRODUCT);
  }

  @Test
  void commandLineNeverTouchesAChip() {
    noClasses()
        .that()
        .resideInAPackage("dev.zloop.cli..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "dev.zloop.ecu..",
            "dev.zloop.cpu..",
            "dev.zloop.peripherals..",
            "dev.zloop.bus.internal")
        .check(PRODUCT);
  }

  @Test
  void builtInModelsNeedNoMoreThanUsersModelsHave() {
    noClasses()
        .that()
        .resideInAPackage("dev.zloop.peripherals..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("dev.zloop.bus.internal")
        .check(PRODUCT);
  }

  @Test
  void publicClassesAreInternalOrInTheSupportedPackages() {
    classes()
        .that()
        .arePublic()
        .should()
        .resideInAnyPackage(
            "..internal..",
            "dev.zloop.bus",
            "dev.zloop.ecu",
            "dev.zloop.ecu.run",
            "dev.zloop.bench",
            "dev.zloop.bench.junit")
        .check(PRODUCT);
  }

  @Test
  void nothingStaticIsReassigned() {
    fields()
        .that()
        .areStatic()
        .and()
        .doNotHaveModifier(JavaModifier.SYNTHETIC)
        .should()
        .beFinal()
        .check(PRODUCT);
  }
}
