package dev.zloop.bench.internal.output;

import dev.zloop.bus.CallFrame;
import dev.zloop.bus.CodeLocation;
import dev.zloop.bus.Diagnostic;
import dev.zloop.ecu.run.CheckResult;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Results and diagnostics as the report has them. */
public final class ResultJson {
  private ResultJson() {}

  public static Map<String, Object> of(CheckResult result) {
    Map<String, Object> entry = new LinkedHashMap<>();
    entry.put("id", result.id());
    entry.put("group", result.group());
    entry.put("ecu", result.ecu());
    entry.put("name", result.name());
    entry.put("origin", result.origin());
    entry.put("status", word(result.status()));
    entry.put("passed", result.passed());
    entry.put("expected", result.expected());
    entry.put("actual", result.actual());
    entry.put("time_ps", result.time());
    return entry;
  }

  /** An item of {@code expectations} or {@code checks}, whose name is the user's own or empty. */
  public static Map<String, Object> item(CheckResult result, String name) {
    Map<String, Object> entry = of(result);
    entry.keySet().removeAll(List.of("id", "group", "ecu"));
    entry.put("name", name);
    return entry;
  }

  public static Map<String, Object> of(Diagnostic diagnostic) {
    Map<String, Object> entry = new LinkedHashMap<>();
    entry.put("kind", word(diagnostic.kind()));
    entry.put("ecu", diagnostic.ecu());
    diagnostic.time().ifPresent(time -> entry.put("time_ps", time));
    diagnostic
        .location()
        .ifPresent(
            location -> {
              entry.put("pc", location.address());
              entry.putAll(source(location));
              entry.put("call_stack", of(location.callStack()));
            });
    entry.put("message", diagnostic.message());
    Map<String, Object> facts = new LinkedHashMap<>();
    diagnostic
        .facts()
        .forEach((name, fact) -> facts.put(name, fact instanceof Enum<?> one ? word(one) : fact));
    entry.put("facts", facts);
    return entry;
  }

  /** The keys {@code file} and {@code line}, if the firmware has them for this location. */
  public static Map<String, Object> source(CodeLocation location) {
    Map<String, Object> entry = new LinkedHashMap<>();
    location.file().ifPresent(file -> entry.put("file", file));
    location.line().ifPresent(line -> entry.put("line", line));
    return entry;
  }

  public static List<Map<String, Object>> of(List<CallFrame> stack) {
    return stack.stream().map(ResultJson::of).toList();
  }

  /** Leaves out what is not known. */
  private static Map<String, Object> of(CallFrame frame) {
    Map<String, Object> entry = new LinkedHashMap<>();
    entry.put("function", frame.function());
    entry.put("file", frame.file());
    entry.put("line", frame.line());
    entry.put("handler", frame.handler());
    entry.put("callers_missing", frame.callersMissing());
    entry.values().removeAll(List.of("", 0, false));
    entry.put("pc", frame.address());
    return entry;
  }

  /** A constant's name in lower case. */
  public static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
