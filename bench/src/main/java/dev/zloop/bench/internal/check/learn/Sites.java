package dev.zloop.bench.internal.check.learn;

import dev.zloop.bus.Time;
import dev.zloop.bus.internal.AddressSpace;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The instructions that access each byte, and a choice of their executions at which to try each
 * source: the first few, and those on either side of a real event that is early or does something
 * new to those bytes.
 */
final class Sites {
  static final int MAX_SITES = 1 << 18;

  /** Of so many real events each is taken, and then those whose number is a power of two. */
  private static final int FIRST_EVENTS = 6;

  private static final int FIRST_EXECUTIONS = 3;
  private static final int MAX_SIGNATURES = 8;

  /** Accesses that follow each other within this time share an episode. */
  private static final long MAX_EPISODE_GAP = Time.micros(200);

  /** One instruction's accesses to one address. */
  private static final class Site {
    final int context;
    final int pc;
    final int address;
    final int size;
    boolean isWrite;

    /** Whether it writes a register that the access before it has read. */
    boolean updatesRegister;

    final List<Moment> first = new ArrayList<>(1);
    Moment last;
    @Nullable List<Link> awaitedBy;
    @Nullable Link latestLink;

    Site(int context, int pc, int address, int size, Moment moment) {
      this.context = context;
      this.pc = pc;
      this.address = address;
      this.size = size;
      last = moment;
    }
  }

  private record LinkKey(int context, int pc, int vector) {}

  /** An instruction that conflicts with a handler. */
  private static final class Link {
    final LinkKey key;
    final List<Moment> chosen = new ArrayList<>();
    final Set<Integer> signatures = new HashSet<>();
    int events;
    long lastEvent = -1;
    int signature;
    @Nullable Site earliest;

    Link(LinkKey key) {
      this.key = key;
    }
  }

  private record Anchor(Link link, Moment moment, long start, int rank) {}

  private final Map<Long, Site> sites = new LinkedHashMap<>();
  private final Map<LinkKey, Link> links = new LinkedHashMap<>();
  private final List<@Nullable List<Site>> byByte = new ArrayList<>();
  private final List<Link> touched = new ArrayList<>();
  private final Map<Integer, Long> lastExecution = new HashMap<>();
  private @Nullable Site previous;
  private boolean hasOverflowed;

  Sites() {
    for (int i = 0; i < Footprint.SHARED_END + Integer.BYTES; i++) {
      byByte.add(null);
    }
  }

  void accessed(int context, int pc, int address, int size, boolean isWrite, Moment moment) {
    Site site = previous;
    if (site == null || site.pc != pc || site.address != address || site.context != context) {
      long key = (long) context << 48 ^ (long) pc << 20 ^ address * 0x9E3779B97F4A7C15L;
      site = sites.get(key);
      if (site == null) {
        hasOverflowed |= sites.size() == MAX_SITES;
        if (hasOverflowed) {
          return;
        }
        site = new Site(context, pc, address, size, moment);
        sites.put(key, site);
        index(site);
      }
    }
    site.isWrite |= isWrite;
    site.updatesRegister |=
        isWrite
            && address < AddressSpace.REGISTER_SPACE
            && previous != null
            && previous.address == address
            && (previous == site ? site.last.time() == moment.time() : !previous.isWrite);
    if (site.first.size() < FIRST_EXECUTIONS
        && (site.first.isEmpty() || site.last.time() != moment.time())) {
      site.first.add(moment);
    }
    site.last = moment;
    if (site.awaitedBy != null) {
      site.awaitedBy.forEach(link -> link.chosen.add(moment));
      site.awaitedBy = null;
    }
    previous = site;
  }

  private void index(Site site) {
    for (int at = site.address; at < site.address + site.size; at++) {
      List<Site> here = byByte.get(at);
      if (here == null) {
        here = new ArrayList<>(2);
        byByte.set(at, here);
      }
      here.add(site);
    }
  }

  /** A real event's handler has accessed a byte. {@code what} stands for what it did there. */
  void handlerAccessed(Source source, int address, boolean isWrite, int what) {
    List<Site> here = byByte.get(address);
    for (int i = 0; here != null && i < here.size(); i++) {
      Site site = here.get(i);
      if (site.context != source.vector() && (isWrite || site.isWrite)) {
        Link link = link(site, source);
        if (link.earliest == null) {
          touched.add(link);
        }
        if (site.last.time() > link.lastEvent
            && (link.earliest == null
                || link.earliest.last.time() <= link.lastEvent
                || site.last.time() < link.earliest.last.time())) {
          link.earliest = site;
        } else if (link.earliest == null) {
          link.earliest = site;
        }
        link.signature |= 1 << what;
      }
    }
  }

  private Link link(Site site, Source source) {
    if (site.latestLink == null || site.latestLink.key.vector() != source.vector()) {
      site.latestLink =
          links.computeIfAbsent(new LinkKey(site.context, site.pc, source.vector()), Link::new);
    }
    return site.latestLink;
  }

  void handlerEnded(Source source, long time) {
    for (Link link : touched) {
      Site site = link.earliest;
      if (site != null && link.key.vector() == source.vector()) {
        if (site.last.time() > link.lastEvent) {
          choose(link, site);
        }
        link.lastEvent = time;
        link.signature = 0;
        link.earliest = null;
      }
    }
    touched.removeIf(link -> link.earliest == null);
  }

  private static void choose(Link link, Site site) {
    boolean isNew = link.signatures.size() < MAX_SIGNATURES && link.signatures.add(link.signature);
    if (++link.events <= FIRST_EVENTS || Integer.bitCount(link.events) == 1 || isNew) {
      link.chosen.add(site.last);
      site.awaitedBy = site.awaitedBy == null ? new ArrayList<>() : site.awaitedBy;
      site.awaitedBy.add(link);
    }
  }

  boolean hasOverflowed() {
    return hasOverflowed;
  }

  /** When an instruction last accessed anything; call {@link #episodes} first. */
  long lastExecution(int pc) {
    return lastExecution.getOrDefault(pc, Time.NEVER);
  }

  /** The instruction that wrote a byte first, or -1. */
  int firstWriter(int address) {
    List<Site> here = byByte.get(address);
    return here == null
        ? -1
        : here.stream()
            .filter(site -> site.isWrite)
            .mapToInt(site -> site.pc)
            .findFirst()
            .orElse(-1);
  }

  /** Call this once, when the run is over. */
  List<Episode> episodes(Map<Integer, Source> sources, Loops loops) {
    Map<Link, Site> firstSites = new LinkedHashMap<>();
    for (Site site : sites.values()) {
      lastExecution.merge(site.pc, site.last.time(), Math::max);
      for (Source source : sources.values()) {
        if (source.footprint.conflictsWith(site.address, site.size, site.isWrite)
            && canInterrupt(source, site, sources.get(site.context))) {
          firstSites.putIfAbsent(link(site, source), site);
        }
      }
    }
    List<Episode> episodes = new ArrayList<>();
    for (Source source : sources.values()) {
      Map<Integer, List<Anchor>> byContext = new LinkedHashMap<>();
      firstSites.forEach(
          (link, site) -> {
            if (link.key.vector() == source.vector()) {
              byContext
                  .computeIfAbsent(site.context, context -> new ArrayList<>())
                  .addAll(anchors(link, site, source));
            }
          });
      byContext.values().forEach(anchors -> group(source, anchors, loops, episodes));
    }
    return episodes;
  }

  /** A masked request can still be cleared by a write to its flags. */
  private static boolean canInterrupt(Source source, Site site, @Nullable Source owner) {
    return owner == null
        || owner.opensTo(source.level)
        || (site.updatesRegister && owner != source);
  }

  private static List<Anchor> anchors(Link link, Site site, Source source) {
    Collection<Moment> moments = new TreeSet<>(Comparator.comparingLong(Moment::time));
    moments.addAll(site.first);
    moments.addAll(link.chosen);
    List<Anchor> anchors = new ArrayList<>();
    for (Moment moment : moments) {
      long start = moment.arrivalOf(source);
      boolean isInside = moment.gates().closedAt()[source.level] == Moment.OPEN;
      if (start != Time.NEVER && (site.context != source.vector() || isInside)) {
        anchors.add(new Anchor(link, moment, start, anchors.size()));
      }
    }
    return anchors;
  }

  private static void group(Source source, List<Anchor> anchors, Loops loops, List<Episode> into) {
    anchors.sort(Comparator.comparingLong(anchor -> anchor.moment().time()));
    int next = 0;
    while (next < anchors.size()) {
      Anchor first = anchors.get(next);
      Moment.Gates gates = first.moment().gates();
      long lastEvent = gates.lastEvent()[source.vector()];
      Set<Integer> pcs = new TreeSet<>();
      int rank = Integer.MAX_VALUE;
      for (long time = first.moment().time(); next < anchors.size(); next++) {
        Anchor anchor = anchors.get(next);
        long[] events = anchor.moment().gates().lastEvent();
        // Holding requests back changes what follows a handler, so each one ends an episode.
        if (anchor.moment().time() - time > MAX_EPISODE_GAP
            || events != gates.lastEvent()
            || !pcs.add(anchor.link().key.pc())) {
          break;
        }
        time = anchor.moment().time();
        rank = Math.min(rank, anchor.rank());
      }
      MainLoop loop = loops.after(first.moment().time(), gates.stackTop(), gates.resets());
      into.add(
          new Episode(
              source, first.link().key.context(), first.start(), lastEvent, pcs, loop, rank));
    }
  }
}
