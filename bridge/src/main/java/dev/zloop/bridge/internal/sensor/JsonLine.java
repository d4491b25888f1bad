package dev.zloop.bridge.internal.sensor;

import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;

/** A JSON object on one line. A label is a path, such as {@code air.temp} or {@code acc[0]}. */
final class JsonLine {
  private JsonLine() {}

  static List<Cell> split(String line) {
    List<Cell> cells = new ArrayList<>();
    var reader = new JsonReader(new StringReader(line));
    // Sketches build their JSON by hand, and print nan where a sensor fails.
    reader.setStrictness(Strictness.LENIENT);
    int depth = 0;
    String place = "at its start";
    try {
      do {
        JsonToken token = reader.peek();
        String path = reader.getPath().replaceFirst("^\\$\\.?", "");
        switch (token) {
          case BEGIN_OBJECT -> {
            reader.beginObject();
            depth++;
          }
          case BEGIN_ARRAY -> {
            reader.beginArray();
            depth++;
          }
          case END_OBJECT -> {
            reader.endObject();
            depth--;
          }
          case END_ARRAY -> {
            reader.endArray();
            depth--;
          }
          case NAME -> place = "after \"" + reader.nextName() + "\"";
          case BOOLEAN -> cells.add(new Cell(path, reader.nextBoolean() ? "1" : "0", ""));
          case NULL -> {
            reader.nextNull();
            cells.add(new Cell(path, "null", ""));
          }
          default -> cells.add(new Cell(path, reader.nextString(), ""));
        }
      } while (depth > 0);
      if (reader.peek() == JsonToken.END_DOCUMENT) {
        return cells;
      }
    } catch (IOException | IllegalStateException e) {
      // Reported below, as is text after the object.
    }
    throw new Unreadable(
        Skip.OTHER_TEXT, "reading stopped " + place + ", where it is not one JSON object", true);
  }
}
