package dev.zloop.bench.internal.timeline;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** The page's markup, styles and scripts, which are the same for every run. */
public final class Html {
  private static final List<String> SCRIPTS =
      List.of(
          "format.js",
          "spans.js",
          "decode.js",
          "traces.js",
          "strip.js",
          "chart.js",
          "tips.js",
          "traffic.js",
          "plot.js",
          "signals.js",
          "view.js",
          "tables.js",
          "page.js");
  private static final List<String> OF_A_FILE = List.of("main.js");
  private static final List<String> OF_A_LIVE_RUN = List.of("controls.js", "live.js");
  private static final String PLOTTING_PROPERTIES =
      "/META-INF/maven/org.webjars.npm/uplot/pom.properties";

  private Html() {}

  /** The page of a run that goes on, which asks its server for all that it shows. */
  public static String live() {
    return opening(true) + ending(true);
  }

  /** All that comes before a run's data. */
  static String opening(boolean isLive) {
    return resource("page.html")
        .replace("CONNECT", isLive ? "'self'" : "'none'")
        .replace("/* page.css */", plotting("dist/uPlot.min.css") + "\n" + resource("page.css"));
  }

  static String ending(boolean isLive) {
    var text = new StringBuilder("<script>\n/* uPlot\n");
    text.append(plotting("LICENSE")).append("*/\n").append(plotting("dist/uPlot.iife.min.js"));
    text.append("</script>\n<script>\n'use strict';\n");
    SCRIPTS.forEach(name -> text.append(resource(name)));
    (isLive ? OF_A_LIVE_RUN : OF_A_FILE).forEach(name -> text.append(resource(name)));
    return text.append("</script>\n</body>\n</html>\n").toString();
  }

  /** A file of uPlot's, whose jar keeps it under its version. */
  private static String plotting(String name) {
    String version = resource(PLOTTING_PROPERTIES).replaceFirst("(?s).*\\bversion=(\\S+).*", "$1");
    return resource("/META-INF/resources/webjars/uplot/" + version + "/" + name);
  }

  private static String resource(String name) {
    try (InputStream stream = Html.class.getResourceAsStream(name)) {
      if (stream == null) {
        throw new IllegalStateException(name + " is not on the class path");
      }
      return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
