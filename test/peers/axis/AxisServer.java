import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.axis.configuration.XMLStringProvider;
import org.apache.axis.transport.http.SimpleAxisServer;

/** Serves the deployment descriptor that its argument names, on a free loopback port. */
public class AxisServer {
  public static void main(String[] args) throws Exception {
    ServerSocket socket = new ServerSocket(0, 50, InetAddress.getByName("127.0.0.1"));
    SimpleAxisServer server = new SimpleAxisServer();
    server.setMyConfig(new XMLStringProvider(Files.readString(Path.of(args[0]))));
    server.setServerSocket(socket);
    System.out.println("listening on http://127.0.0.1:" + socket.getLocalPort() + "/axis/services");
    server.run();
  }
}
