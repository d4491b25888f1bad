package dev.zloop.bench.internal.features;

import dev.zloop.bench.internal.can.CanFeature;
import dev.zloop.bench.internal.can.CanNetwork;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Limits;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.control.ClientCommands;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.EcuSections;
import dev.zloop.bench.internal.core.Environment;
import dev.zloop.bench.internal.core.Feature;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.coverage.CoverageFeature;
import dev.zloop.bench.internal.diagnostics.DiagnosticRequests;
import dev.zloop.bench.internal.expect.Expectations;
import dev.zloop.bench.internal.external.ExternalIo;
import dev.zloop.bench.internal.hardware.ComparedOutputs;
import dev.zloop.bench.internal.hardware.Sensors;
import dev.zloop.bench.internal.hardware.WarmUp;
import dev.zloop.bench.internal.inject.Injections;
import dev.zloop.bench.internal.inject.ScheduleFile;
import dev.zloop.bench.internal.inputs.InputTables;
import dev.zloop.bench.internal.interrupts.feature.HangFeature;
import dev.zloop.bench.internal.interrupts.feature.InterruptFeature;
import dev.zloop.bench.internal.lin.LinFeature;
import dev.zloop.bench.internal.live.LiveView;
import dev.zloop.bench.internal.master.Masters;
import dev.zloop.bench.internal.memory.KeptMemory;
import dev.zloop.bench.internal.memory.UnmodelledValues;
import dev.zloop.bench.internal.output.Json;
import dev.zloop.bench.internal.report.FinalState;
import dev.zloop.bench.internal.report.JsonReport;
import dev.zloop.bench.internal.report.JunitReport;
import dev.zloop.bench.internal.report.Progress;
import dev.zloop.bench.internal.sweep.config.SweepConfig;
import dev.zloop.bench.internal.timeline.TimelineFeature;
import dev.zloop.bench.internal.trace.Recorders;
import dev.zloop.bench.internal.trace.SignalTable;
import dev.zloop.bench.internal.uart.Uarts;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The registry of what a bench can do. A new feature is a class of its own and one line here. */
public final class Features {
  private static final List<Feature<EcuNode>> OF_EACH_ECU =
      List.of(
          // First, because the power-on reset reads flash.
          new Feature<>(KeptMemory.KEYS, KeptMemory::create),
          new Feature<>(UnmodelledValues.KEYS, UnmodelledValues::create),
          new Feature<>(LinFeature.KEYS, LinFeature::create),
          new Feature<>(Masters.I2C_KEYS, Masters::i2c),
          new Feature<>(Masters.SPI_KEYS, Masters::spi),
          new Feature<>(InputTables.KEYS, InputTables::new),
          new Feature<>(DiagnosticRequests.KEYS, DiagnosticRequests::create),
          new Feature<>(Recorders.KEYS, Recorders::new),
          new Feature<>(SignalTable.KEYS, SignalTable::create),
          new Feature<>(FinalState.KEYS, FinalState::new),
          new Feature<>(Expectations.KEYS, Expectations::new),
          new Feature<>(InterruptFeature.KEYS, InterruptFeature::create),
          new Feature<>(List.of(), HangFeature::new),
          new Feature<>(List.of(), TimelineFeature::ofEachEcu),
          new Feature<>(Injections.KEYS, Injections::new),
          new Feature<>(List.of(), ComparedOutputs::new),
          new Feature<>(List.of(), WarmUp::new),
          new Feature<>(List.of(), Sensors::new),
          new Feature<>(Uarts.KEYS, Uarts::new));

  private static final List<Feature<RunningBench>> OF_THE_BENCH =
      List.of(
          new Feature<>(CanFeature.KEYS, CanFeature::new),
          new Feature<>(CanNetwork.KEYS, CanNetwork::create),
          new Feature<>(List.of(), Expectations::ofTheBench),
          new Feature<>(ScheduleFile.KEYS, ScheduleFile::play),
          new Feature<>(List.of(), ClientCommands::new),
          new Feature<>(CoverageFeature.KEYS, CoverageFeature::create),
          // Each of these three can tell that an earlier one was not written.
          new Feature<>(TimelineFeature.KEYS, TimelineFeature::new),
          new Feature<>(JunitReport.KEYS, JunitReport::new),
          new Feature<>(JsonReport.KEYS, JsonReport::new),
          new Feature<>(LiveView.KEYS, LiveView::create),
          new Feature<>(List.of(), Progress::new));

  private Features() {}

  /** Every key of the bench file. */
  public static List<Key> keys() {
    List<Key> keys = new ArrayList<>(List.of(Config.VERSION));
    keys.addAll(EcuNode.KEYS);
    keys.addAll(Limits.KEYS);
    OF_EACH_ECU.forEach(feature -> keys.addAll(feature.keys()));

    keys.addAll(ExternalIo.KEYS);
    OF_THE_BENCH.forEach(feature -> keys.addAll(feature.keys()));
    keys.addAll(SweepConfig.KEYS);
    keys.add(EcuSections.key(EcuNode.keys(OF_EACH_ECU)));
    return keys;
  }

  /** The text of {@code schema/bench.schema.json}. */
  public static String schema() {
    Map<String, Object> schema = new LinkedHashMap<>();
    schema.put("$schema", "http://json-schema.org/draft-07/schema#");
    schema.put("title", "zloop bench file");
    schema.putAll(new Schema.Section(keys()).json());
    return Json.of(schema);
  }

  /** A fresh bench with every feature, checked and not yet open. */
  public static RunningBench assemble(Config config, Environment environment) {
    return RunningBench.assemble(
        ScheduleFile.withItsStop(config), OF_EACH_ECU, OF_THE_BENCH, environment);
  }
}
