import java.io.*;
import java.nio.charset.StandardCharsets;
import java.security.KeyStore;
import java.util.*;
import javax.security.auth.callback.*;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.apache.ws.security.*;
import org.apache.ws.security.components.crypto.Merlin;
import org.apache.ws.security.message.*;
import org.w3c.dom.*;

/**
 * Signs and verifies with Apache WSS4J. A line of input is a number, a command, an envelope in base64 and arguments,
 * with tabs between them. The answer is that number, "ok" or "refused", and text in base64.
 */
public class Wss4jPeer {
  public static void main(String[] args) throws Exception {
    WSSConfig.setAddJceProviders(false);
    WSSConfig.init();
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line; (line = input.readLine()) != null; ) {
      String[] words = line.split("\t");
      String verdict = "ok", text;
      try {
        DocumentBuilderFactory factory = DocumentBuilderFactory.newInstance();
        factory.setNamespaceAware(true);
        Document envelope = factory.newDocumentBuilder().parse(new ByteArrayInputStream(Base64.getDecoder().decode(words[2])));
        Merlin crypto = open(words[3], words[4]);
        text = words[1].equals("sign")
            ? sign(envelope, crypto, words[5], words[6], Integer.parseInt(words[7]), words[8])
            : verify(envelope, crypto, words[5]);
      } catch (Throwable failure) {
        StringWriter trace = new StringWriter();
        failure.printStackTrace(new PrintWriter(trace));
        verdict = "refused";
        text = trace.toString();
      }
      System.out.println("#" + words[0] + " " + verdict + " " + Base64.getEncoder().encodeToString(text.getBytes(StandardCharsets.UTF_8)) + ";");
    }
  }

  static Merlin open(String file, String password) throws Exception {
    Merlin crypto = new Merlin();
    crypto.setKeyStore(KeyStore.getInstance(new File(file), password.toCharArray()));
    return crypto;
  }

  /** Signs the Body, a timestamp and each header block. */
  static String sign(Document envelope, Merlin crypto, String alias, String password, int keyIdentifier, String method) throws Exception {
    String soap = envelope.getDocumentElement().getNamespaceURI();
    List<WSEncryptionPart> parts = new ArrayList<>();
    parts.add(new WSEncryptionPart("Body", soap, ""));
    parts.add(new WSEncryptionPart("Timestamp", WSConstants.WSU_NS, ""));
    Node blocks = envelope.getElementsByTagNameNS(soap, "Header").item(0);
    for (Node block = blocks == null ? null : blocks.getFirstChild(); block != null; block = block.getNextSibling()) {
      if (block instanceof Element) parts.add(new WSEncryptionPart(block.getLocalName(), block.getNamespaceURI(), ""));
    }
    WSSecHeader header = new WSSecHeader();
    header.insertSecurityHeader(envelope);
    new WSSecTimestamp().build(envelope, header);
    WSSecSignature signature = new WSSecSignature();
    signature.setUserInfo(alias, password);
    signature.setKeyIdentifierType(keyIdentifier);
    if (!method.equals("default")) {
      signature.setSignatureAlgorithm("http://www.w3.org/2001/04/xmldsig-more#" + method);
      signature.setDigestAlgo("http://www.w3.org/2001/04/xmlenc#sha256");
    }
    signature.setParts(parts);
    signature.build(envelope, crypto, header);
    StringWriter text = new StringWriter();
    TransformerFactory.newInstance().newTransformer().transform(new DOMSource(envelope), new StreamResult(text));
    return text.toString();
  }

  /** Gives the names of the signed elements, and of the user whose token has that password. */
  @SuppressWarnings("unchecked")
  static String verify(Document envelope, Merlin crypto, String password) throws Exception {
    CallbackHandler passwords = callbacks -> ((WSPasswordCallback) callbacks[0]).setPassword(password);
    List<String> found = new ArrayList<>();
    for (WSSecurityEngineResult result : new WSSecurityEngine().processSecurityHeader(envelope, null, passwords, crypto)) {
      int action = (Integer) result.get(WSSecurityEngineResult.TAG_ACTION);
      if (action == WSConstants.UT) found.add("user=" + ((java.security.Principal) result.get(WSSecurityEngineResult.TAG_PRINCIPAL)).getName());
      if (action != WSConstants.SIGN) continue;
      for (WSDataRef part : (List<WSDataRef>) result.get(WSSecurityEngineResult.TAG_DATA_REF_URIS)) found.add(part.getName().getLocalPart());
    }
    Collections.sort(found);
    return String.join(" ", found);
  }
}
