package dev.zloop.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The archive's licence texts: the program that gathers them, and the script that checks them. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "the check is a bash script")
class LicencesTest {
  private static final Path TOOLS = Path.of(System.getProperty("java.home"), "bin");

  @TempDir Path folder;

  private void zip(String name, String entry, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    try (var zip = new ZipOutputStream(Files.newOutputStream(folder.resolve(name)))) {
      zip.putNextEntry(new ZipEntry(entry));
      zip.write(text.getBytes(StandardCharsets.UTF_8));
    }
  }

  private String library(String name, String licence, String entry, String text)
      throws IOException {
    zip("lib/" + name + "-1.jar", entry, text);
    Command.write(folder.resolve("lib/" + name + "-1.pom"), "<project/>");
    return "g:%1$s:1\n  Licence: %2$s\n  Text: licenses/%1$s-1\n\n".formatted(name, licence);
  }

  private List<String> complaints(String... command) throws Exception {
    var builder = new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true);
    builder.environment().merge("PATH", TOOLS.toString(), (path, tools) -> tools + ":" + path);
    Process process = builder.start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(output).isOne();
    return output.lines().filter(line -> line.matches(".*(FAILED|found no).*")).toList();
  }

  @Test
  void textsComeFromJarsSourcesAndStandardsAndALibraryWithoutOneFails() throws Exception {
    String mit = "Permission is hereby granted,  free of charge ... shall  be\nincluded in";
    String bsd =
        "Copyright A\nRedistribution and use in source and binary forms must reproduce the above";
    Command.write(
        folder.resolve("THIRD-PARTY.txt"),
        library("web", "MIT", "META-INF/resources/webjars/web/1/LICENSE", mit)
            + library("headed", "BSD-3-Clause", "A.class", "")
            + library("named", "Apache-2.0", "META-INF/NOTICE", "By A")
            + library("bare", "MIT", "META-INF/LICENSE", "See the MIT licence."));
    zip("lib/headed-1-sources.jar", "A.java", bsd.replaceAll("(?m)^", "// ") + "\npackage a;");
    zip(
        "lib/standard-texts.jar",
        "META-INF/licenses/apache_v2/license.txt",
        "TERMS AND CONDITIONS FOR USE: Grant of Copyright License");

    String gatherer = Command.ROOT.resolve("dist/src/build/Licences.java").toString();
    assertThat(
            complaints(
                TOOLS.resolve("java").toString(),
                "-XX:TieredStopAtLevel=1",
                gatherer,
                "THIRD-PARTY.txt",
                "lib",
                "licenses"))
        .singleElement()
        .asString()
        .startsWith("bare-1:");
    assertThat(folder.resolve("licenses/web-1/LICENSE")).hasContent(mit);
    assertThat(folder.resolve("licenses/headed-1/source-headers.txt")).hasContent(bsd);
    assertThat(folder.resolve("licenses/named-1/NOTICE")).hasContent("By A");

    Files.delete(folder.resolve("lib/headed-1-sources.jar"));
    Files.delete(folder.resolve("lib/standard-texts.jar"));
    zip("editors/vscode/zloop.vsix", "extension/node_modules/x/index.js", "");
    assertThat(complaints(Command.ROOT.resolve("dist/check-licences").toString(), "."))
        .satisfiesExactly(
            first -> assertThat(first).contains("bare-1.jar has no licence text"),
            second -> assertThat(second).contains("node_modules/x"));
  }
}
