package dev.zloop.ecu.internal.debug;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.bus.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SourceFinderTest {
  @TempDir Path root;
  private final SourceFinder finder = new SourceFinder();

  private Path create(String path) throws IOException {
    Path file = root.resolve(path);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, "");
  }

  private SourceFile built(String path) throws IOException {
    return new SourceFile(path, create("work/App/FLASH/App.elf").toString());
  }

  @Test
  void projectBesideTheImageWinsWhateverItWasCalledAndInAnyCase() throws IOException {
    Path own = create("work/App/sources/Main.c");
    create("work/Boot/Sources/main.c");
    SourceFile file = built("C:\\Users\\me\\APPLICATION\\Sources\\main.c");
    assertThat(finder.find(file)).contains(own);
    assertThat(finder.filesAt(own, List.of(file, built("D:\\other.c")))).containsExactly(file);
  }

  @Test
  void foldersDecideAmongNamesakesAndATieFindsNothing() throws IOException {
    Path can = create("work/App/can/init.c");
    create("work/App/lin/init.c");
    assertThat(finder.find(built("C:\\p\\src\\..\\can\\init.c"))).contains(can);
    assertThat(finder.find(built("C:\\p\\spi\\init.c"))).isEmpty();
  }

  @Test
  void fileOfAnotherProjectIsNotTakenButALinkedFolderIs() throws IOException {
    create("work/Boot/Sources/main.c");
    Path shared = create("work/Common/src/crc.c");
    assertThat(finder.find(built("C:\\w\\App\\Sources\\main.c"))).isEmpty();
    assertThat(finder.find(built("C:\\w\\Common\\src\\crc.c"))).contains(shared);
  }

  @Test
  void givenFolderComesFirst() throws IOException {
    Path beside = create("work/App/Sources/main.c");
    Path given = create("release/src/main.c");
    SourceFile file = built("C:\\App\\Sources\\main.c");
    assertThat(finder.find(file)).contains(beside);
    finder.addFolder(root.resolve("release"));
    assertThat(finder.find(file)).contains(given);
    assertThatThrownBy(() -> finder.addFolder(root.resolve("nowhere")))
        .isInstanceOf(InputException.class)
        .hasMessageEndingWith("nowhere: no such folder");
  }
}
