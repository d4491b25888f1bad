package dev.zloop.bench.internal.wiring;

import dev.zloop.bus.Plant;
import dev.zloop.bus.PlantContext;
import java.util.function.Function;

/**
 * A plant that Java code adds to a bench. If the bench file has a model of that name, this takes
 * its place, with its wires, step and settings.
 */
public record JavaPlant(String name, Function<PlantContext, Plant> constructor) {}
