package dev.zloop.cpu.internal.interpreter;

import static dev.zloop.bus.internal.AddressSpace.ADDRESS_MASK;

import dev.zloop.bus.IllegalAccess;
import dev.zloop.bus.Region;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.Memory;
import dev.zloop.cpu.internal.datapath.Datapath;
import dev.zloop.cpu.internal.datapath.ExecutionCounts;
import dev.zloop.cpu.internal.isa.Decoder;
import dev.zloop.cpu.internal.isa.Instruction;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decoded instructions by address. Nodes link only to nodes of their own page, so a page whose code
 * has changed can be dropped without leaving a link into it.
 */
final class CodeCache implements Memory.ChangeListener {
  private static final int PAGE_BITS = Interpreter.PAGE_BITS;
  private static final int PAGE_BYTES = 1 << PAGE_BITS;

  /** A page's last instruction may reach into the next page. */
  private static final int PAGE_REACH = PAGE_BYTES + Instruction.MAX_LENGTH - 1;

  private static final int DECODED = 0x100;

  private static final class Page {
    final @Nullable Node[] nodes = new Node[PAGE_BYTES];

    /** Each byte that a node was made from, plus {@link #DECODED}; 0 for the other bytes. */
    final short[] source = new short[PAGE_REACH];
  }

  private final @Nullable Page[] pages = new Page[(ADDRESS_MASK + 1) >> PAGE_BITS];
  private final Set<Memory> watched = new HashSet<>();
  private final Set<Integer> breakpoints = new HashSet<>();
  private final Datapath datapath;
  private final AddressSpace space;
  private Interpreter.@Nullable DropListener dropListener;

  CodeCache(Datapath datapath, AddressSpace space) {
    this.datapath = datapath;
    this.space = space;
  }

  static boolean mayLink(Node from, Node to) {
    return from.address >> PAGE_BITS == to.address >> PAGE_BITS
        && !(to.pastBreakpoint() instanceof Obstacles.IllegalFetch);
  }

  Node at(int address) {
    Node node = find(address);
    return node != null ? node : decode(address);
  }

  @Nullable Node find(int address) {
    Page page = pages[address >> PAGE_BITS];
    return page == null ? null : page.nodes[address & (PAGE_BYTES - 1)];
  }

  void onDrop(Interpreter.DropListener listener) {
    dropListener = listener;
  }

  void setBreakpoint(int address, boolean present) {
    boolean differs = present ? breakpoints.add(address) : breakpoints.remove(address);
    if (differs && find(address) != null) {
      drop(address >> PAGE_BITS, false);
    }
  }

  boolean hasBreakpoints() {
    return !breakpoints.isEmpty();
  }

  void clear() {
    for (int number = 0; number < pages.length; number++) {
      if (pages[number] != null) {
        drop(number, false);
      }
    }
  }

  @Override
  public void changed(int address, int length) {
    int firstPage = Math.max(0, address - (PAGE_REACH - PAGE_BYTES)) >> PAGE_BITS;
    int lastPage = Math.min((address + length - 1) >> PAGE_BITS, pages.length - 1);
    for (int number = firstPage; number <= lastPage; number++) {
      Page page = pages[number];
      if (page != null && isStale(page, number << PAGE_BITS, address, address + length)) {
        drop(number, true);
      }
    }
  }

  private boolean isStale(Page page, int pageStart, int from, int to) {
    int end = Math.min(to, pageStart + PAGE_REACH);
    for (int address = Math.max(from, pageStart); address < end; address++) {
      int source = page.source[address - pageStart];
      if (source != 0 && source != (DECODED | byteAt(address))) {
        return true;
      }
    }
    return false;
  }

  /** The burst ends so that the loop lets go of the node it holds. */
  private void drop(int pageNumber, boolean codeChanged) {
    pages[pageNumber] = null;
    datapath.time().endBurst();
    if (dropListener != null) {
      dropListener.dropped(pageNumber, codeChanged);
    }
  }

  private Node decode(int address) {
    var site = new Site(Decoder.decode(this::byteAt, address), datapath, this);
    boolean fetchable = isFetchable(site.instruction());
    Node node = fetchable ? Nodes.build(site) : new Obstacles.IllegalFetch(site, space);
    if (fetchable) {
      node = StackProbe.around(site, node);
    }
    ExecutionCounts counts = datapath.registers().counts;
    if (fetchable && counts != null) {
      node = new CountProbe(site, node, counts);
    }
    if (breakpoints.contains(address)) {
      node = new Obstacles.Breakpoint(site, node);
    }
    if (fetchable) {
      keep(node);
    }
    return node;
  }

  private boolean isFetchable(Instruction instruction) {
    for (int i = 0; i < instruction.length(); i++) {
      int address = (instruction.address() + i) & ADDRESS_MASK;
      if (!space.allows(IllegalAccess.Kind.OPCODE_FETCH, address)) {
        return false;
      }
    }
    return true;
  }

  private void keep(Node node) {
    Page page = pages[node.address >> PAGE_BITS];
    if (page == null) {
      page = new Page();
      pages[node.address >> PAGE_BITS] = page;
    }
    int offset = node.address & (PAGE_BYTES - 1);
    page.nodes[offset] = node;
    for (int i = 0; i < node.instruction.length(); i++) {
      page.source[offset + i] = (short) (DECODED | byteAt(node.address + i));
      watch(node.address + i);
    }
  }

  private void watch(int address) {
    Memory memory = Objects.requireNonNull(space.memoryAt(address));
    if (watched.add(memory)) {
      memory.onChange(this);
    }
    if (memory.region() == Region.RAM) {
      datapath.bus().watchCode(address, 1, this);
    }
  }

  /** Decoding runs ahead of execution, so it must not touch a register. */
  private int byteAt(int address) {
    Memory memory = space.memoryAt(address);
    return memory == null ? 0 : memory.bytes()[address - memory.start()] & 0xFF;
  }
}
