package dev.zloop.bench.internal.hardware;

import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bridge.internal.sensor.TextSensor;
import dev.zloop.bus.Diagnostic;
import dev.zloop.ecu.run.Stop;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Opens the text sensors of one ECU, and tells what came of them. */
public final class Sensors implements Hooks {
  private final transient EcuNode ecu;
  private final transient Map<String, TextSensor> sensors;

  public Sensors(EcuNode ecu) {
    this.ecu = ecu;
    sensors = ecu.models().sensors();
    if (!sensors.isEmpty()) {
      ecu.bench().externalIo().hasHardware();
    }
  }

  @Override
  public void open() {
    RunningBench bench = ecu.bench();
    sensors.forEach(
        (name, sensor) ->
            sensor.open(
                ecu.prefix() + name, bench.inbox(), text -> ecu.report(Diagnostic.note(text))));
  }

  @Override
  public void finish(Stop stop) {
    close();
  }

  @Override
  public void report(Map<String, Object> report) {
    if (!sensors.isEmpty()) {
      Map<String, Object> figures = new LinkedHashMap<>();
      sensors.forEach((name, sensor) -> figures.put(name, sensor.figures()));
      report.put("sensors", figures);
    }
  }

  @Override
  public List<String> notes() {
    return sensors.values().stream().flatMap(sensor -> sensor.summary().stream()).toList();
  }

  @Override
  public void close() {
    sensors.values().forEach(TextSensor::close);
  }
}
