# shellcheck shell=sh disable=SC2154
# What the launchers of the checkout and of the distribution share. They set these first:
#   launcher  the folder of this file
#   jars      the folder of zloop's jars
#   cache     a folder for class archives, which need not exist or be writable

oldest_java=17
main=dev.zloop.cli.internal.Main

refuse() {
  printf 'zloop: %s\n' "$1" >&2
  exit 2
}

java=$(command -v "${JAVA_HOME:+$JAVA_HOME/bin/}java") ||
  refuse "Java $oldest_java or later is needed, but ${JAVA_HOME:+$JAVA_HOME/bin/}java was not found; install it, or set JAVA_HOME"
case $jars in
  *:*) refuse "Java cannot run from a folder with a colon in its name: $jars" ;;
esac

require_recent_java() {
  said=$("$java" -version 2>&1 </dev/null) || refuse "$java does not start: $said"
  # Java 8 calls itself 1.8.
  found=$(printf '%s\n' "$said" | sed -n 's/^[A-Za-z]* version "\(1\.\)\{0,1\}\([0-9][0-9]*\).*/\2/p')
  if [ "${found:-$oldest_java}" -lt "$oldest_java" ]; then
    refuse "Java $oldest_java or later is needed, but $java is Java $found; install a newer one, or set JAVA_HOME to it"
  fi
}

# Unlike Java's wildcard, this gives the same order in every folder. Java opens jars in that order
# until it has what it looks for, so those that every run needs come first.
list_jars_in() {
  classpath=
  later=
  for jar in "$1"/*.jar; do
    case ${jar##*/} in
      zloop-* | picocli* | snakeyaml*) classpath=$classpath:$jar ;;
      *) later=$later:$jar ;;
    esac
  done
  classpath=$classpath$later
  classpath=${classpath#:}
}

# Saves the classes of a typical run, ready to map into memory. An empty archive means that this
# Java cannot. The file appears whole, because half of one would crash the JVM.
archive_classes() {
  mkdir -p "$cache" && work=$(mktemp -d "$cache/classes.XXXXXX") || return 0
  find "$cache" -name classes.\* -prune -mtime +30 -exec rm -rf {} +
  # Java 17 leaves out jars whose path has a space. So it sees copies, and later a link in their place.
  if mkdir "$work/lib" && cp -p "$jars"/*.jar "$work/lib"; then
    list_jars_in "$work/lib"
    # In two steps, because an archive made at exit leaves out classes as old as picocli's.
    { "$java" "@$launcher/jvm.options" "-XX:DumpLoadedClassList=$work/list" \
      -Dzloop.translateEagerly=true -cp "$classpath" "$main" \
      run "$launcher/training.yaml" --report "$work/report.json" &&
      "$java" "@$launcher/jvm.options" -Xshare:dump "-XX:SharedClassListFile=$work/list" \
        "-XX:SharedArchiveFile=$work/archive" -cp "$classpath"; } || rm -f "$work/archive"
  fi
  rm -rf "${work:?}/lib" "$work/report.json" "$work/list"
  ln -s "$jars" "$work/lib"
  touch "$work/archive"
  mv -f "$work/archive" "$archive"
}

start() {
  # An archive fits one Java and one set of jars, so its absence also shows that Java may be new.
  # shellcheck disable=SC2012
  identity=$(LC_ALL=C TZ=UTC0 ls -Lcin "$java" "$jars"/*.jar | cksum)
  archive=$cache/classes.${identity%% *}.jsa
  if [ ! -f "$archive" ]; then
    require_recent_java
    archive_classes </dev/null >/dev/null 2>&1 || true
  fi
  sharing=-Xshare:auto
  if [ -s "$archive" ]; then sharing=-XX:SharedArchiveFile=$archive; fi

  terminals=
  for descriptor in 0 1 2; do
    if [ -t "$descriptor" ]; then terminals=$terminals$descriptor; fi
  done
  list_jars_in "$jars"
  set -f
  # shellcheck disable=SC2086
  exec "$java" "@$launcher/jvm.options" "$sharing" "-Dzloop.terminals=$terminals" "-Dzloop.command=$0" \
    ${ZLOOP_JAVA_OPTS:-} \
    -cp "$classpath${ZLOOP_CLASSPATH:+:$ZLOOP_CLASSPATH}" "$main" "$@"
}
