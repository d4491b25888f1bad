package dev.zloop.bench.internal.debug;

import dev.zloop.bench.internal.debug.Handles.Owned;
import dev.zloop.bench.internal.debug.view.EcuView;
import dev.zloop.bench.internal.debug.view.Expression;
import dev.zloop.bench.internal.debug.view.FrameView;
import dev.zloop.bench.internal.debug.view.Node;
import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.Hex;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.lsp4j.debug.DataBreakpointInfoArguments;
import org.eclipse.lsp4j.debug.EvaluateResponse;
import org.eclipse.lsp4j.debug.Scope;
import org.eclipse.lsp4j.debug.ScopePresentationHint;
import org.eclipse.lsp4j.debug.ScopesArguments;
import org.eclipse.lsp4j.debug.ScopesResponse;
import org.eclipse.lsp4j.debug.SetExpressionArguments;
import org.eclipse.lsp4j.debug.SetExpressionResponse;
import org.eclipse.lsp4j.debug.SetVariableArguments;
import org.eclipse.lsp4j.debug.SetVariableResponse;
import org.eclipse.lsp4j.debug.StackFrame;
import org.eclipse.lsp4j.debug.StackFramePresentationHint;
import org.eclipse.lsp4j.debug.StackTraceArguments;
import org.eclipse.lsp4j.debug.StackTraceResponse;
import org.eclipse.lsp4j.debug.ValueFormat;
import org.eclipse.lsp4j.debug.Variable;
import org.eclipse.lsp4j.debug.VariablesArguments;
import org.eclipse.lsp4j.debug.VariablesArgumentsFilter;
import org.eclipse.lsp4j.debug.VariablesResponse;
import org.jspecify.annotations.Nullable;

/** The requests that show the call stack, and that read and write variables. */
final class VariableRequests {
  private static final int MAX_ROWS = 100_000;

  private final Session session;
  private final Notation notation;
  private final Handles handles;

  VariableRequests(Session session, Notation notation) {
    this.session = session;
    this.notation = notation;
    handles = session.handles();
  }

  StackTraceResponse stackTrace(StackTraceArguments request) {
    List<StackFrame> frames = new ArrayList<>();
    for (FrameView view : session.thread(request.getThreadId()).frames()) {
      frames.add(frame(view));
      if (view.isBeforeGap()) {
        var gap = new StackFrame();
        gap.setId(handles.add(view));
        gap.setName("callers unknown");
        gap.setPresentationHint(StackFramePresentationHint.LABEL);
        frames.add(gap);
      }
    }
    var response = new StackTraceResponse();
    response.setStackFrames(
        page(frames, request.getStartFrame(), request.getLevels()).toArray(StackFrame[]::new));
    response.setTotalFrames(frames.size());
    return response;
  }

  private StackFrame frame(FrameView view) {
    var frame = new StackFrame();
    frame.setId(handles.add(view));
    frame.setName(view.title());
    frame.setInstructionPointerReference(Notation.reference(view.ecu().index(), view.frame().pc()));
    view.line()
        .ifPresent(
            line -> {
              frame.setSource(notation.source(view.ecu(), line.file()));
              frame.setLine(notation.line(line));
              frame.setColumn(notation.column());
            });
    return frame;
  }

  /** A count of 0 means all the rest. */
  private static <T> List<T> page(List<T> all, @Nullable Integer start, @Nullable Integer count) {
    int first = Math.min(all.size(), start == null ? 0 : Math.max(0, start));
    int wanted = count == null || count <= 0 ? MAX_ROWS : Math.min(count, MAX_ROWS);
    return all.subList(first, Math.min(all.size(), first + wanted));
  }

  ScopesResponse scopes(ScopesArguments request) {
    FrameView frame = handles.frame(request.getFrameId());
    List<Scope> scopes = new ArrayList<>();
    scopes.add(scope(frame.locals(), frame, ScopePresentationHint.LOCALS));
    scopes.add(scope(frame.registers(), frame, ScopePresentationHint.REGISTERS));
    frame.sharedScopes().forEach(node -> scopes.add(scope(node, frame, null)));
    var response = new ScopesResponse();
    response.setScopes(scopes.toArray(Scope[]::new));
    return response;
  }

  private Scope scope(Node node, FrameView frame, @Nullable String hint) {
    var scope = new Scope();
    scope.setName(node.name());
    scope.setPresentationHint(hint);
    scope.setVariablesReference(handles.add(node, frame));
    return scope;
  }

  VariablesResponse variables(VariablesArguments request) {
    Owned parent = handles.node(request.getVariablesReference());
    VariablesArgumentsFilter other =
        parent.node().isArray() ? VariablesArgumentsFilter.NAMED : VariablesArgumentsFilter.INDEXED;
    List<Node> children = request.getFilter() == other ? List.of() : parent.node().children();
    var response = new VariablesResponse();
    response.setVariables(
        page(children, request.getStart(), request.getCount()).stream()
            .map(child -> row(new Owned(child, parent.frame()), request.getFormat()))
            .toArray(Variable[]::new));
    return response;
  }

  private Variable row(Owned owned, @Nullable ValueFormat format) {
    Node node = owned.node();
    var row = new Variable();
    row.setName(node.name());
    row.setValue(node.value(format != null && Boolean.TRUE.equals(format.getHex())));
    row.setType(node.type().isEmpty() ? null : node.type());
    row.setEvaluateName(node.expression().isEmpty() ? null : node.expression());
    if (node instanceof Node.Group || !node.children().isEmpty()) {
      row.setVariablesReference(handles.add(node, owned.frame()));
      row.setIndexedVariables(node.isArray() ? node.children().size() : null);
    }
    node.address()
        .ifPresent(
            address ->
                row.setMemoryReference(Notation.reference(owned.frame().ecu().index(), address)));
    return row;
  }

  /** What a data breakpoint is to watch, which may be bytes at an address. */
  Owned find(DataBreakpointInfoArguments request) {
    if (!Boolean.TRUE.equals(request.getAsAddress())) {
      return find(request.getVariablesReference(), request.getName(), request.getFrameId());
    }
    Notation.Address start = Notation.address(request.getName(), null, session.ecus().size());
    EcuView ecu = session.ecus().get(start.ecu());
    int size = Math.max(1, Objects.requireNonNullElse(request.getBytes(), 1));
    ecu.chip().requireMapped(start.value(), size);
    return new Owned(
        ecu.plain(Hex.address(start.value()) + ":" + size, start.value(), size), ecu.innermost());
  }

  /** A child of a node that the client has, or else an expression. */
  Owned find(@Nullable Integer parentReference, @Nullable String name, @Nullable Integer frameId) {
    String text = Objects.requireNonNullElse(name, "");
    if (parentReference != null && parentReference != 0) {
      Owned parent = handles.node(parentReference);
      Node child =
          parent.node().children().stream()
              .filter(each -> each.name().equals(text))
              .reduce(
                  (one, other) -> {
                    throw new InputException(
                        "\"" + text + "\" is ambiguous in " + parent.node().name());
                  })
              .orElseThrow(
                  () -> new InputException("no \"" + text + "\" in " + parent.node().name()));
      return new Owned(child, parent.frame());
    }
    Optional<EcuView> named = session.ecuBefore(text);
    FrameView frame = named.map(EcuView::innermost).orElseGet(() -> frameOrInnermost(frameId));
    return new Owned(
        Expression.parse(named.isPresent() ? text.substring(text.indexOf('.') + 1) : text)
            .evaluate(frame),
        frame);
  }

  FrameView frameOrInnermost(@Nullable Integer frameId) {
    return frameId == null || frameId == 0 ? session.current().innermost() : handles.frame(frameId);
  }

  EvaluateResponse describe(Owned found, @Nullable ValueFormat format) {
    Variable row = row(found, format);
    var response = new EvaluateResponse();
    response.setResult(row.getValue());
    response.setType(row.getType());
    response.setVariablesReference(row.getVariablesReference());
    response.setIndexedVariables(row.getIndexedVariables());
    response.setMemoryReference(row.getMemoryReference());
    return response;
  }

  SetVariableResponse setVariable(SetVariableArguments request) {
    Owned target = find(request.getVariablesReference(), request.getName(), null);
    assign(target, request.getValue());
    Variable row = row(target, request.getFormat());
    var response = new SetVariableResponse();
    response.setValue(row.getValue());
    response.setType(row.getType());
    response.setVariablesReference(row.getVariablesReference());
    return response;
  }

  SetExpressionResponse setExpression(SetExpressionArguments request) {
    Owned target = find(null, request.getExpression(), request.getFrameId());
    assign(target, request.getValue());
    Variable row = row(target, request.getFormat());
    var response = new SetExpressionResponse();
    response.setValue(row.getValue());
    response.setType(row.getType());
    response.setVariablesReference(row.getVariablesReference());
    return response;
  }

  /** The value is a constant of the variable's enum, or an expression. */
  void assign(Owned target, @Nullable String value) {
    var variable =
        target
            .node()
            .variable()
            .orElseThrow(() -> new InputException("only a variable or a register can be set"));
    String typed = Objects.requireNonNullElse(value, "").strip();
    String number =
        variable.format().constant(typed).isPresent()
            ? typed
            : new BigDecimal(
                    finite(Expression.parse(typed).evaluate(target.frame()).number()).toString())
                .toPlainString();
    session.edit(() -> variable.write(number));
  }

  private static Number finite(Number number) {
    if (!Double.isFinite(number.doubleValue())) {
      throw new InputException(number + " cannot be stored");
    }
    return number;
  }
}
