import java.math.BigDecimal;
import java.time.ZonedDateTime;
import java.util.*;
import java.util.stream.Collectors;
import org.apache.axis.AxisFault;
import stubs.*;

/** Calls the Lab class through the stubs of WSDL2Java, at the WSDL's address, and prints what came back as JSON. */
public class AxisLabClient {
  static String json(Object value) {
    if (value instanceof Object[] items) return Arrays.stream(items).map(AxisLabClient::json).toList().toString();
    if (value instanceof LabPart part) {
      return json(list(part.getName(), part.getId().toString(), part.getTags(), part.getParent()));
    }
    if (value instanceof INFOENGINE_ELEMENT element) return json(element.getAttributes());
    if (value instanceof INFOENGINE_ATTRIBUTE attribute) {
      String values = Arrays.stream(attribute.getValue()).map(String::valueOf).collect(Collectors.joining(","));
      return json(attribute.getName() + "=" + values);
    }
    if (!(value instanceof String text)) return String.valueOf(value);
    return text.chars().mapToObj(unit -> String.format("\\u%04x", unit)).collect(Collectors.joining("", "\"", "\""));
  }

  static Object[] list(Object... items) {
    return items;
  }

  public static void main(String[] args) throws Exception {
    IEService lab = new IESoapServletLocator().getIESoapPort();
    int[] points = Arrays.stream(args[0].split(",")).mapToInt(Integer::parseInt).toArray();
    Calendar time = GregorianCalendar.from(ZonedDateTime.parse("2024-02-29T05:44:59.123+05:45"));
    String[][] arrays = {{}, {"a"}, {"a", null, "", "a"}, null};
    Object[] bracketed = new Object[arrays.length];
    for (int i = 0; i < arrays.length; i++) bracketed[i] = lab.bracket(arrays[i]);

    Map<String, Object> results = new HashMap<>();
    results.put("spell", list(lab.spell(new String(points, 0, points.length)), lab.spell(""), lab.spell(null)));
    results.put("compose", lab.compose(points));
    results.put("subtract", String.valueOf(lab.subtract(Long.MAX_VALUE, 1)));
    results.put("negate", lab.negate(new BigDecimal("12345678901234567890.1234567891")).toString());
    results.put("half", list(lab.half(5), lab.half(Double.NEGATIVE_INFINITY) == Double.NEGATIVE_INFINITY));
    results.put("invert", lab.invert(false));
    results.put("nextDay", lab.nextDay(time).getTimeInMillis());
    results.put("bracket", bracketed);
    results.put("revise", lab.revise(new LabPart("bolt", Long.MAX_VALUE - 1, new String[] {"M8"}, null)));
    results.put("stock", lab.stock("A").getElements());
    results.put("report", lab.report("é<1>"));
    try {
      lab.reserve("é<1>");
    } catch (AxisFault fault) {
      results.put("reserve", list(fault.getFaultCode().getLocalPart(), fault.getFaultString()));
    }
    System.out.println(
        results.keySet().stream()
            .map(name -> json(name) + ":" + json(results.get(name)))
            .collect(Collectors.joining(",", "{", "}")));
  }
}
