import javax.activation.DataHandler;
import javax.activation.FileDataSource;
import javax.xml.namespace.QName;
import javax.xml.rpc.ParameterMode;
import org.apache.axis.attachments.AttachmentPart;
import org.apache.axis.attachments.MimeUtils;
import org.apache.axis.client.Call;
import org.apache.axis.client.Service;
import org.apache.axis.encoding.XMLType;
import peers.Checksum;

/** Takes an endpoint, a class and files. Prints what `checksum` says of each, then the checksum of what `echo` gives. */
public class AxisFilesClient {
  public static void main(String[] args) throws Exception {
    // Newer JavaMail writes a Date line before the body, which Axis leaves out of its Content-Length.
    MimeUtils.filter = new String[] {"Message-ID", "Mime-Version", "Content-Type", "Date"};
    for (int index = 2; index < args.length; index++) {
      Object[] file = {new DataHandler(new FileDataSource(args[index]))};
      Call checksum = call(args[0], args[1], "checksum");
      checksum.setReturnType(XMLType.XSD_STRING);
      System.out.println(checksum.invoke(file));

      Call echo = call(args[0], args[1], "echo");
      echo.setReturnType(XMLType.AXIS_VOID);
      echo.invoke(file);
      AttachmentPart part = (AttachmentPart) echo.getResponseMessage().getAttachments().next();
      System.out.println(Checksum.sha256(part.getDataHandler().getInputStream()));
    }
  }

  private static Call call(String endpoint, String soapClass, String method) throws Exception {
    Call call = (Call) new Service().createCall();
    call.setTargetEndpointAddress(endpoint);
    call.setOperationName(new QName("http://www.ptc.com/infoengine/soap/rpc/message/", method));
    call.setUseSOAPAction(true);
    call.setSOAPActionURI("urn:ie-soap-rpc:" + soapClass + "!" + method);
    call.addParameter("file", XMLType.MIME_DATA_HANDLER, ParameterMode.IN);
    return call;
  }
}
