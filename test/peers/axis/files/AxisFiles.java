import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import javax.activation.DataHandler;
import javax.activation.FileDataSource;
import javax.mail.internet.ContentDisposition;
import org.apache.axis.MessageContext;
import org.apache.axis.attachments.AttachmentPart;
import peers.Checksum;

/** SOAP with Attachments, rpc/encoded. */
public class AxisFiles {
  public String checksums(DataHandler first, DataHandler second) throws Exception {
    return Checksum.sha256(first.getInputStream()) + " " + Checksum.sha256(second.getInputStream());
  }

  public DataHandler download(String path) {
    return new DataHandler(new FileDataSource(path));
  }

  /** Describes the request's parts, which the WSDL does not declare, and sends each back. */
  public String[] reflect() throws Exception {
    MessageContext context = MessageContext.getCurrentContext();
    List<String> found = new ArrayList<>();
    for (Iterator<?> parts = context.getRequestMessage().getAttachments(); parts.hasNext(); ) {
      AttachmentPart part = (AttachmentPart) parts.next();
      String name = new ContentDisposition(part.getFirstMimeHeader("Content-Disposition")).getParameter("filename");
      found.add(name + " " + part.getContentType() + " " + Checksum.sha256(part.getDataHandler().getInputStream()));
      ContentDisposition disposition = new ContentDisposition("attachment");
      disposition.setParameter("filename", name);
      AttachmentPart copy = new AttachmentPart(part.getDataHandler());
      copy.setMimeHeader("Content-Disposition", disposition.toString());
      context.getResponseMessage().addAttachmentPart(copy);
    }
    return found.toArray(new String[0]);
  }
}
