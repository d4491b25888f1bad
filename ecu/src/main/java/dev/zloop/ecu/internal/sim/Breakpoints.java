package dev.zloop.ecu.internal.sim;

import dev.zloop.cpu.internal.datapath.Watchpoint;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.run.Breakpoint;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The breakpoints and watchpoints of all chips. Snapshots leave them alone. */
public final class Breakpoints {
  /** {@code watch} is null in a breakpoint. */
  private record Site(Chip chip, List<Integer> addresses, @Nullable Watchpoint watch) {}

  private final Map<Breakpoint, Site> sites = new LinkedHashMap<>();

  Breakpoints() {}

  /** Stops before each instruction that {@code place} names. {@code name} is for messages. */
  public Breakpoint add(String name, Chip chip, String place) {
    return add(name, chip, chip.place(place).addresses());
  }

  public Breakpoint add(String name, Chip chip, List<Integer> addresses) {
    addresses.forEach(chip::requireCode);
    addresses.forEach(chip.cpu()::addBreakpoint);
    return register(name, new Site(chip, addresses, null));
  }

  /** Stops after each access of the CPU that {@code watch} covers. */
  public Breakpoint add(String name, Chip chip, Watchpoint watch) {
    chip.requireMapped(watch.address(), watch.length());
    chip.cpu().addWatchpoint(watch);
    return register(name, new Site(chip, List.of(), watch));
  }

  private Breakpoint register(String name, Site site) {
    var breakpoint = new Breakpoint(name, this::remove);
    sites.put(breakpoint, site);
    return breakpoint;
  }

  private void remove(Breakpoint breakpoint) {
    Site site = sites.remove(breakpoint);
    if (site == null) {
      return;
    }
    site.addresses().forEach(site.chip().cpu()::removeBreakpoint);
    if (site.watch() != null) {
      site.chip().cpu().removeWatchpoint(site.watch());
    }
  }

  /** Those at the chip's PC. */
  List<Breakpoint> reachedBy(Chip chip) {
    return matching(site -> site.chip() == chip && site.addresses().contains(chip.cpu().pc()));
  }

  /** Those that the chip's last instruction has set off. */
  List<Breakpoint> accessedBy(Chip chip) {
    List<Watchpoint> hit =
        chip.cpu().watchpointHits().stream().map(Watchpoint.Hit::watchpoint).toList();
    return matching(
        site -> site.chip() == chip && site.watch() != null && hit.contains(site.watch()));
  }

  private List<Breakpoint> matching(Predicate<Site> test) {
    List<Breakpoint> found = new ArrayList<>();
    sites.forEach(
        (breakpoint, site) -> {
          if (test.test(site)) {
            found.add(breakpoint);
          }
        });
    return found;
  }
}
