package dev.zloop.bench.internal.init;

import dev.zloop.bus.InputException;
import java.util.stream.Stream;

/** A CI service, and the job that runs a bench there. */
public enum CiService {
  GITHUB,
  GITLAB;

  private static final String HEADER =
      """
      # Runs the firmware on zloop's virtual ECU, and fails if one of the bench's checks does.
      # The firmware must be in the repository, or be built before this.
      # Set ZLOOP_ARCHIVE to where you keep zloop's archive: a path in the repository, or a URL.
      """;

  private static final String GITHUB_JOB =
      """
      name: %1$s
      on: [push, pull_request]
      permissions:
        contents: read
      jobs:
        %1$s:
          runs-on: ubuntu-latest
          timeout-minutes: 15
          env:
            ZLOOP_ARCHIVE: %2$s
          steps:
            - uses: actions/checkout@v4
            - uses: actions/setup-java@v4
              with: {distribution: temurin, java-version: 17}
            - name: Run the bench
              run: |
      %3$s
            - uses: actions/upload-artifact@v4
              if: always()
              with: {name: %1$s-results, path: %1$s-results}
      """;

  private static final String GITLAB_JOB =
      """
      %1$s:
        image: eclipse-temurin:17
        timeout: 15m
        variables:
          ZLOOP_ARCHIVE: %2$s
        script:
          - |
      %3$s
        artifacts:
          when: always
          paths: [%1$s-results]
          reports:
            junit: %1$s-results/junit*.xml
      """;

  private static final String SCRIPT =
      """
      export LC_ALL=C.UTF-8
      if ! command -v zloop; then
        unpacked=$(mktemp -d)
        case $ZLOOP_ARCHIVE in
          *://*) curl -fsSL "$ZLOOP_ARCHIVE" ;;
          *) cat "$ZLOOP_ARCHIVE" ;;
        esac >"$unpacked/archive.tar.gz"
        tar -xzf "$unpacked/archive.tar.gz" -C "$unpacked" --strip-components=1
        PATH=$unpacked/bin:$PATH
      fi
      out=%1$s-results
      mkdir -p $out
      zloop run %2$s --junit $out/junit.xml --html $out/run.html%3$s
      # To fail on each interrupt bug that zloop can prove, too:
      #zloop check %2$s --junit $out/junit-check.xml --schedules $out/schedules
      """;

  /** In any letter case. */
  public static CiService named(String name) {
    return Stream.of(values())
        .filter(service -> service.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(() -> InputException.in("--ci " + name, "give github or gitlab"));
  }

  /** The one that a checkout already uses. */
  static CiService usedIn(Folder top) {
    return top.has(GITLAB.file("")) ? GITLAB : GITHUB;
  }

  /** Where the service looks for a job, from the top of the repository. */
  String file(String job) {
    return this == GITHUB ? ".github/workflows/" + job + ".yml" : ".gitlab-ci.yml";
  }

  /** {@code bench} is the file's path from the top of the repository. */
  String text(String job, String bench, boolean withCoverage, String version) {
    String script =
        SCRIPT.formatted(
            job, Quoting.shellPath(bench), withCoverage ? " --coverage $out/coverage.xml" : "");
    String archive = "tools/zloop-" + version + ".tar.gz";
    if (this == GITLAB) {
      return HEADER + GITLAB_JOB.formatted(job, archive, script.indent(6).stripTrailing());
    }
    // GitHub evaluates ${{ }} before the shell sees any quote. Only a quoted path can hold that.
    String literal = script.replace("${{", "$''{{");
    return HEADER + GITHUB_JOB.formatted(job, archive, literal.indent(10).stripTrailing());
  }
}
