package dev.zloop.bench.internal.init;

import dev.zloop.bench.internal.output.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What VS Code needs to debug a bench with zloop's extension. */
final class LaunchFile {
  static final String NAME = ".vscode/launch.json";

  private LaunchFile() {}

  /** One entry of {@code configurations}. {@code console} is the UART to show. */
  static Map<String, Object> configuration(String bench, Optional<String> console) {
    List<String> arguments = new ArrayList<>(List.of(bench.startsWith("-") ? "./" + bench : bench));
    console.ifPresent(uart -> arguments.addAll(List.of("--uart", uart + "=stdio")));
    Map<String, Object> launch = new LinkedHashMap<>();
    launch.put("type", "zloop");
    launch.put("request", "launch");
    launch.put("name", "zloop: " + bench);
    launch.put("args", arguments);
    launch.put("stopOnEntry", false);
    launch.put("skipOutputs", true);
    return launch;
  }

  static String text(Map<String, Object> configuration) {
    Map<String, Object> file = new LinkedHashMap<>();
    file.put("version", "0.2.0");
    file.put("configurations", List.of(configuration));
    return Json.of(file);
  }
}
