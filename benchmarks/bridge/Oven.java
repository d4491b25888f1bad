import dev.zloop.bridge.internal.grpc.GrpcServer;
import dev.zloop.bridge.internal.grpc.ServerOptions;
import dev.zloop.bridge.internal.host.Catalog;
import dev.zloop.bridge.internal.launch.Launched;
import dev.zloop.bus.Plant;
import dev.zloop.bus.PlantContext;
import dev.zloop.bus.PlantFactory;
import dev.zloop.bus.PortType;
import java.lang.management.ManagementFactory;

/**
 * A plant with two inputs and an output that changes at every step. On request it weighs its JVM.
 */
final class Oven implements PlantFactory {
  @Override
  public String type() {
    return "oven";
  }

  @Override
  public Plant create(PlantContext context) {
    var duty = context.mean("heater", PortType.LEVEL);
    var weigh = context.input("weigh", PortType.LEVEL);
    var temperature = context.output("temperature", PortType.number("degC"));
    var memory = context.output("memory", PortType.number("B"));
    return (start, end) -> {
      temperature.set(temperature.get() + duty.get() + 0.001);
      if (weigh.get()) {
        memory.set((double) liveBytes());
      }
      return end;
    };
  }

  /** The heap after a full collection. */
  static long liveBytes() {
    System.gc();
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getCollectionUsage() != null)
        .mapToLong(pool -> pool.getCollectionUsage().getUsed())
        .sum();
  }

  /** Serves the oven, or the built-in type that the argument names. */
  public static void main(String[] arguments) {
    Catalog catalog =
        arguments[0].equals("oven")
            ? Catalog.of(new Oven())
            : Catalog.installed().only(arguments[0]);
    Launched.serve(GrpcServer.host(ServerOptions.plain(Launched.address()), catalog), System.out);
  }
}
