package dev.zloop.bridge.internal.launch;

import dev.zloop.bridge.internal.grpc.GrpcServer;
import dev.zloop.bridge.internal.grpc.ServerOptions;
import dev.zloop.bridge.internal.host.Catalog;
import dev.zloop.bus.Plant;
import dev.zloop.bus.PlantContext;
import dev.zloop.bus.PlantFactory;
import java.util.function.Function;

/**
 * Offers the plants that a function makes. As a program it prints its process id and serves one.
 */
public record SampleHost(Function<PlantContext, Plant> constructor) implements PlantFactory {
  /** A plant that does nothing. */
  public static final SampleHost IDLE =
      new SampleHost(
          context -> {
            context.preferStep(10);
            return (start, end) -> end;
          });

  @Override
  public String type() {
    return "sample";
  }

  @Override
  public Plant create(PlantContext context) {
    return constructor.apply(context);
  }

  public static void main(String[] arguments) {
    System.err.println(ProcessHandle.current().pid());
    Launched.serve(
        GrpcServer.host(ServerOptions.plain(Launched.address()), Catalog.of(IDLE)), System.out);
  }
}
