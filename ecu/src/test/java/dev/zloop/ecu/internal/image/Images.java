package dev.zloop.ecu.internal.image;

import dev.zloop.ecu.internal.part.Part;
import dev.zloop.ecu.internal.part.Parts;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** Short ways to make and look at images. */
public final class Images {
  public static final Part PART = Parts.find("zvc64");

  private Images() {}

  public static Image parse(String name, byte[] bytes) {
    return Firmware.parse(name, bytes, PART, Map.of(), included -> {});
  }

  public static Image parse(String name, String text) {
    return parse(name, text.getBytes(StandardCharsets.UTF_8));
  }

  static Image image(String name, int address, String hex, Symbol... symbols) {
    var segment = new Segment(address, HexFormat.of().parseHex(hex), name);
    return new Image(name, List.of(segment), List.of(symbols));
  }

  /** Each run as {@code address:bytes} in hexadecimal. */
  static List<String> dump(Image image) {
    HexFormat hex = HexFormat.of().withUpperCase();
    return image.runs().stream()
        .map(run -> "%06X:%s".formatted(run.address(), hex.formatHex(run.bytes())))
        .toList();
  }
}
