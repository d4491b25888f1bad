package dev.zloop.bridge.internal.launch;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProcessorWaitsTest {
  @TempDir Path proc;

  private void thread(String name, String schedstat) throws IOException {
    Files.writeString(Files.createDirectories(proc.resolve(name)).resolve("schedstat"), schedstat);
  }

  @Test
  void addsTheLongestNewWaitOfAnyThread() throws IOException {
    var waits = new ProcessorWaits(() -> Stream.of("1", "2", "gone").map(proc::resolve).toList());
    thread("1/task/1", "900 500 9\n");
    thread("1/task/5", "");
    assertThat(waits.getAsLong()).isEqualTo(500);
    thread("1/task/1", "2000 530 10\n");
    thread("2/task/2", "100 40 1\n");
    assertThat(waits.getAsLong()).isEqualTo(540);
    assertThat(waits.getAsLong()).isEqualTo(540);
  }
}
