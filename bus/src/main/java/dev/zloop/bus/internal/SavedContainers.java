package dev.zloop.bus.internal;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The contents of arrays and of array lists. A chip has hundreds, so they are restored in loops
 * that name their types and make no virtual call.
 */
final class SavedContainers {
  private record SavedArray(Object array, Object copy, int length) {}

  private record SavedList(ArrayList<Object> list, Object[] elements) {}

  private final List<SavedArray> arrays = new ArrayList<>();
  private final List<SavedList> lists = new ArrayList<>();
  private final List<ArrayList<Object>> emptyLists = new ArrayList<>();

  void addArray(Object array) {
    int length = Array.getLength(array);
    if (length > 0) {
      Object copy = Array.newInstance(array.getClass().getComponentType(), length);
      System.arraycopy(array, 0, copy, 0, length);
      arrays.add(new SavedArray(array, copy, length));
    }
  }

  void addList(ArrayList<Object> list) {
    if (list.isEmpty()) {
      emptyLists.add(list);
    } else {
      lists.add(new SavedList(list, list.toArray()));
    }
  }

  void restore() {
    for (int i = 0; i < arrays.size(); i++) {
      restore(arrays.get(i));
    }
    for (int i = 0; i < lists.size(); i++) {
      restore(lists.get(i));
    }
    for (int i = 0; i < emptyLists.size(); i++) {
      if (!emptyLists.get(i).isEmpty()) {
        emptyLists.get(i).clear();
      }
    }
  }

  private static void restore(SavedArray saved) {
    if (saved.array instanceof long[] array) {
      long[] copy = (long[]) saved.copy;
      if (array.length == 1) {
        array[0] = copy[0];
      } else {
        System.arraycopy(copy, 0, array, 0, array.length);
      }
    } else if (saved.array instanceof int[] array) {
      System.arraycopy((int[]) saved.copy, 0, array, 0, array.length);
    } else if (saved.array instanceof byte[] array) {
      System.arraycopy((byte[]) saved.copy, 0, array, 0, array.length);
    } else if (saved.array instanceof boolean[] array) {
      System.arraycopy((boolean[]) saved.copy, 0, array, 0, array.length);
    } else if (!(saved.array instanceof Object[] array && areSame(array, (Object[]) saved.copy))) {
      System.arraycopy(saved.copy, 0, saved.array, 0, saved.length);
    }
  }

  private static boolean areSame(Object[] array, Object[] copy) {
    for (int i = 0; i < array.length; i++) {
      if (array[i] != copy[i]) {
        return false;
      }
    }
    return true;
  }

  private static void restore(SavedList saved) {
    boolean same = saved.list.size() == saved.elements.length;
    for (int i = 0; same && i < saved.elements.length; i++) {
      same = saved.list.get(i) == saved.elements[i];
    }
    if (!same) {
      saved.list.clear();
      Collections.addAll(saved.list, saved.elements);
    }
  }
}
