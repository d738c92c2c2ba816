package files;

import javax.activation.DataHandler;
import javax.jws.WebParam;
import javax.jws.WebService;
import javax.xml.bind.annotation.XmlAttachmentRef;
import javax.xml.bind.annotation.XmlMimeType;

/** MTOM and swaRef, document/literal. */
@WebService(targetNamespace = "urn:files")
public interface Files {
  String checksum(@WebParam(name = "file") @XmlMimeType("application/octet-stream") DataHandler file);

  @XmlMimeType("application/octet-stream")
  DataHandler echo(@WebParam(name = "file") @XmlMimeType("application/octet-stream") DataHandler file);

  byte[] echoBytes(@WebParam(name = "bytes") byte[] bytes);

  @XmlAttachmentRef
  DataHandler echoReference(@WebParam(name = "file") @XmlAttachmentRef DataHandler file);
}
