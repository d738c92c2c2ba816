package files;

import com.sun.net.httpserver.HttpServer;
import java.net.InetSocketAddress;
import javax.activation.DataHandler;
import javax.jws.WebService;
import javax.xml.ws.Endpoint;
import javax.xml.ws.WebServiceException;
import javax.xml.ws.soap.MTOM;
import peers.Checksum;

@MTOM
@WebService(endpointInterface = "files.Files", targetNamespace = "urn:files", serviceName = "FilesService")
public class FilesServer implements Files {
  public String checksum(DataHandler file) {
    try {
      return Checksum.sha256(file.getInputStream());
    } catch (Exception error) {
      throw new WebServiceException(error);
    }
  }

  public DataHandler echo(DataHandler file) {
    return file;
  }

  public byte[] echoBytes(byte[] bytes) {
    return bytes;
  }

  public DataHandler echoReference(DataHandler file) {
    return file;
  }

  public static void main(String[] args) throws Exception {
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    Endpoint.create(new FilesServer()).publish(server.createContext("/files"));
    server.start();
    System.out.println("listening on http://127.0.0.1:" + server.getAddress().getPort() + "/files");
  }
}
