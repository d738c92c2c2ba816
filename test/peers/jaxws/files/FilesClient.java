package files;

import java.net.URL;
import java.util.List;
import java.util.Map;
import javax.activation.DataHandler;
import javax.activation.FileDataSource;
import javax.xml.namespace.QName;
import javax.xml.ws.BindingProvider;
import javax.xml.ws.Service;
import javax.xml.ws.handler.MessageContext;
import javax.xml.ws.soap.MTOMFeature;
import peers.Checksum;

/** Takes an endpoint and files. Prints three checksums for each: the server's, and those of two echoes. */
public class FilesClient {
  public static void main(String[] args) throws Exception {
    Service service = Service.create(new URL(args[0] + "?wsdl"), new QName("urn:files", "FilesService"));
    Files port = service.getPort(Files.class, new MTOMFeature());
    for (int index = 1; index < args.length; index++) {
      DataHandler file = new DataHandler(new FileDataSource(args[index]));
      System.out.println(port.checksum(file));
      System.out.println(Checksum.sha256(port.echo(file).getInputStream()));
      Map<?, ?> headers = (Map<?, ?>) ((BindingProvider) port).getResponseContext().get(MessageContext.HTTP_RESPONSE_HEADERS);
      String type = ((List<?>) headers.get("Content-Type")).get(0).toString();
      if (!type.contains("application/xop+xml")) throw new IllegalStateException("The reply is not MTOM: " + type);
      System.out.println(Checksum.sha256(port.echoReference(file).getInputStream()));
    }
  }
}
