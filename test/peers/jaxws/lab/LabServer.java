package lab;

import com.sun.net.httpserver.HttpServer;
import com.sun.xml.ws.api.message.Header;
import com.sun.xml.ws.api.message.HeaderList;
import com.sun.xml.ws.developer.JAXWSProperties;
import com.sun.xml.ws.developer.SchemaValidation;
import java.math.BigDecimal;
import java.net.InetSocketAddress;
import java.util.*;
import javax.annotation.Resource;
import javax.jws.*;
import javax.xml.bind.annotation.*;
import javax.xml.ws.*;
import javax.xml.ws.soap.Addressing;
import javax.xml.ws.soap.SOAPBinding;

/** Checks each request against its schema, and refuses one without WS-Addressing. */
@SchemaValidation
@Addressing(required = true)
@WebService(name = "Lab", serviceName = "Lab", targetNamespace = "urn:lab")
public class LabServer {
  public static class Part {
    @XmlElement(required = true, nillable = true) public String name;
    public long id;
    @XmlElement(nillable = true) public List<String> tags = new ArrayList<>();
    @XmlElement(required = true, nillable = true) public Part parent;
  }

  @XmlSeeAlso({Circle.class, Square.class})
  public abstract static class Shape {
    @XmlAttribute public String label;
  }

  public static class Circle extends Shape {
    public int radius;
  }

  public static class Square extends Shape {
    public int side;
  }

  public static class Session {
    public String token;
    public long calls;
  }

  public static class Shortage {
    public String sku;
    public int available;
  }

  @WebFault(name = "NoStock", targetNamespace = "urn:lab")
  public static class NoStock extends Exception {
    private final Shortage shortage;

    public NoStock(String message, Shortage shortage) {
      super(message);
      this.shortage = shortage;
    }

    public Shortage getFaultInfo() {
      return shortage;
    }
  }

  @Resource private WebServiceContext context;
  private volatile String note = "";

  public String spell(@WebParam(name = "text") @XmlElement(required = true, nillable = true) String text) {
    return text == null ? "nil" : Arrays.toString(text.codePoints().toArray()).replace(" ", "");
  }

  public String compose(@WebParam(name = "points") List<Integer> points) {
    return points.stream().map(Character::toString).reduce("", String::concat);
  }

  public long subtract(@WebParam(name = "a") long a, @WebParam(name = "b") long b) {
    return a - b;
  }

  public BigDecimal negate(@WebParam(name = "amount") BigDecimal amount) {
    return amount.negate();
  }

  public double half(@WebParam(name = "value") double value) {
    return value / 2;
  }

  public boolean invert(@WebParam(name = "flag") boolean flag) {
    return !flag;
  }

  public Date nextDay(@WebParam(name = "time") Date time) {
    return new Date(time.getTime() + 86_400_000);
  }

  public byte[] reverse(@WebParam(name = "bytes") byte[] bytes) {
    byte[] result = bytes.clone();
    for (int i = 0; i < bytes.length; i++) result[bytes.length - 1 - i] = bytes[i];
    return result;
  }

  @XmlElement(nillable = true)
  public List<String> bracket(@WebParam(name = "texts") @XmlElement(nillable = true) List<String> texts) {
    return texts.stream().map(text -> text == null ? null : "<" + text + ">").toList();
  }

  public Part revise(@WebParam(name = "part") Part part) {
    Part result = new Part();
    result.id = part.id + 1;
    result.tags.addAll(part.tags);
    result.tags.add(part.name);
    result.parent = part;
    return result;
  }

  public int reserve(@WebParam(name = "sku") String sku, @WebParam(name = "count") int count) throws NoStock {
    if (count == 0) throw new IllegalArgumentException("Cannot reserve 0 of " + sku);
    Shortage shortage = new Shortage();
    shortage.sku = sku;
    shortage.available = count - 1;
    throw new NoStock("Sold out", shortage);
  }

  /** The square around a circle, or the circle within a square. */
  public Shape fit(@WebParam(name = "shape") Shape shape) {
    Square square = new Square();
    Circle circle = new Circle();
    square.label = circle.label = shape.label.toUpperCase();
    if (shape instanceof Circle given) square.side = given.radius * 2;
    else circle.radius = ((Square) shape).side / 2;
    return shape instanceof Circle ? square : circle;
  }

  public String greet(
      @WebParam(name = "greeting") String greeting,
      @WebParam(name = "Session", header = true, mode = WebParam.Mode.INOUT) Holder<Session> session) {
    session.value.calls++;
    return greeting + " " + session.value.token;
  }

  public List<String> addressing() {
    HeaderList headers = (HeaderList) context.getMessageContext().get(JAXWSProperties.INBOUND_HEADER_LIST_PROPERTY);
    return List.of("Action", "To", "MessageID").stream()
        .map(name -> headers.get("http://www.w3.org/2005/08/addressing", name, true))
        .map(Header::getStringContent)
        .toList();
  }

  @Oneway
  public void leaveNote(@WebParam(name = "text") String text) {
    note = text.toUpperCase();
  }

  public String readNote() {
    return note;
  }

  public static void main(String[] args) throws Exception {
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    Endpoint.create(SOAPBinding.SOAP11HTTP_BINDING, new LabServer()).publish(server.createContext("/1.1"));
    // The standard SOAP 1.2 binding publishes no WSDL.
    String soap12 = "http://java.sun.com/xml/ns/jaxws/2003/05/soap/bindings/HTTP/";
    Endpoint.create(soap12, new LabServer()).publish(server.createContext("/1.2"));
    server.start();
    System.out.println("listening on http://127.0.0.1:" + server.getAddress().getPort());
  }
}
