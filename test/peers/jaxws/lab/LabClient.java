import java.util.Arrays;
import java.util.List;
import javax.xml.ws.Holder;
import stubs.*;

/** Calls a mock of the Lab service through the stubs of wsimport, at the WSDL's address, and prints what came back. */
public class LabClient {
  static void print(Object... values) {
    System.out.println(Arrays.toString(values));
  }

  public static void main(String[] args) {
    Lab lab = new LabService().getLabPort();
    print(lab.subtract(Long.MAX_VALUE, 1), lab.bracket(Arrays.asList("𝄞", null, "")), lab.bracket(List.of()));

    Circle circle = new Circle();
    circle.setLabel("é");
    circle.setRadius(3);
    Square square = (Square) lab.fit(circle);
    print(square.getLabel(), square.getSide());

    Holder<Session> session = new Holder<>(new Session());
    session.value.setToken("t&1");
    session.value.setCalls(Long.MAX_VALUE - 1);
    print(lab.greet("Hello", session), session.value.getCalls());

    try {
      lab.reserve("é<1>", 5);
    } catch (NoStock fault) {
      print(fault.getMessage(), fault.getFaultInfo().getSku(), fault.getFaultInfo().getAvailable());
    }
  }
}
