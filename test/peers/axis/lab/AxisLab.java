package lab;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Calendar;
import java.util.HashMap;
import java.util.Map;

public class AxisLab {
  public String spell(String text) {
    return text == null ? "nil" : Arrays.toString(text.codePoints().toArray()).replace(" ", "");
  }

  public String compose(int[] points) {
    return new String(points, 0, points.length);
  }

  public long subtract(long a, long b) {
    return a - b;
  }

  public BigDecimal negate(BigDecimal amount) {
    return amount.negate();
  }

  public double half(double value) {
    return value / 2;
  }

  public boolean invert(boolean flag) {
    return !flag;
  }

  public Calendar nextDay(Calendar time) {
    time.add(Calendar.HOUR, 24);
    return time;
  }

  public byte[] reverse(byte[] bytes) {
    byte[] result = new byte[bytes.length];
    for (int i = 0; i < bytes.length; i++) result[i] = bytes[bytes.length - 1 - i];
    return result;
  }

  public String[] bracket(String[] texts) {
    if (texts == null) return null;
    for (int i = 0; i < texts.length; i++) if (texts[i] != null) texts[i] = "<" + texts[i] + ">";
    return texts;
  }

  public Part revise(Part part) {
    Part result = new Part();
    result.id = part.id + 1;
    result.tags = Arrays.copyOf(part.tags, part.tags.length + 1);
    result.tags[part.tags.length] = part.name;
    result.parent = part;
    return result;
  }

  public Part[] twice(Part part) {
    part.name = part.parent != null && part.parent.parent == part ? "cyclic" : "plain";
    return new Part[] {part, null, part};
  }

  public int[][] transpose(int[][] rows) {
    int[][] columns = new int[rows[0].length][rows.length];
    for (int row = 0; row < rows.length; row++) {
      for (int column = 0; column < columns.length; column++) columns[column][row] = rows[row][column];
    }
    return columns;
  }

  /** Each value becomes a key, whose value is the class that it arrived as and its old key. */
  public HashMap<Object, Object> swap(HashMap<Object, Object> map) {
    HashMap<Object, Object> result = new HashMap<>();
    for (Map.Entry<Object, Object> entry : map.entrySet()) {
      Object value = entry.getValue();
      if (value == null) result.put(entry.getKey(), null);
      else result.put(value, value.getClass().getSimpleName() + " " + entry.getKey());
    }
    return result;
  }

  public int reserve(String sku, int count) throws NoStock {
    if (count == 0) throw new IllegalArgumentException("Cannot reserve 0 of " + sku);
    NoStock fault = new NoStock();
    fault.sku = sku;
    fault.available = count - 1;
    throw fault;
  }
}
