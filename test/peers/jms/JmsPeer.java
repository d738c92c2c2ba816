import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.jms.*;
import org.apache.activemq.ActiveMQConnectionFactory;

/** Answers or calls org.myOrg.Math over JMS. Arguments: serve or call, URL, user, password, request and reply queue. */
public class JmsPeer {
  public static void main(String[] args) throws Exception {
    Connection connection = new ActiveMQConnectionFactory(args[1]).createConnection(args[2], args[3]);
    connection.start();
    Session session = connection.createSession(false, Session.AUTO_ACKNOWLEDGE);
    try {
      if (args[0].equals("serve")) serve(session, session.createQueue(args[4]));
      else call(session, session.createQueue(args[4]), session.createQueue(args[5]));
    } finally {
      connection.close();
    }
  }

  static String envelope(String body) {
    return "<s:Envelope xmlns:s='http://schemas.xmlsoap.org/soap/envelope/'><s:Body>" + body + "</s:Body></s:Envelope>";
  }

  static String element(String name, String xml) {
    Matcher matcher = Pattern.compile("<" + name + "\\b[^>]*>([^<]*)").matcher(xml);
    return matcher.find() ? matcher.group(1) : null;
  }

  /** A text declares a charset that it is not in, as one read from a file would. */
  static Message message(Session session, String xml, boolean asBytes) throws JMSException {
    if (!asBytes) return session.createTextMessage("<?xml version='1.0' encoding='UTF-16'?>" + xml);
    BytesMessage message = session.createBytesMessage();
    message.writeBytes(xml.getBytes(StandardCharsets.UTF_8));
    return message;
  }

  static String textOf(Message message) throws JMSException {
    if (message instanceof TextMessage) return ((TextMessage) message).getText();
    byte[] bytes = new byte[(int) ((BytesMessage) message).getBodyLength()];
    ((BytesMessage) message).readBytes(bytes);
    return new String(bytes, StandardCharsets.UTF_8);
  }

  static void serve(Session session, Queue requests) throws JMSException {
    MessageConsumer consumer = session.createConsumer(requests);
    MessageProducer producer = session.createProducer(null);
    for (boolean asBytes : new boolean[] {false, true}) {
      Message request = consumer.receive();
      String xml = textOf(request);
      int sum = Integer.parseInt(element("x", xml)) + Integer.parseInt(element("y", xml));
      System.out.println(String.join(" ", request.getStringProperty("com_infoengine_SOAP_class"),
          request.getStringProperty("com_infoengine_SOAP_method"), request.getStringProperty("com_infoengine_user"),
          request.getStringProperty("SOAPJMS_bindingVersion"), "" + request.getJMSReplyTo(), "" + (request.getJMSExpiration() > 0)));
      Message reply = message(session, envelope("<m:sumResponse xmlns:m='urn:m'><return>" + sum + "</return></m:sumResponse>"), asBytes);
      reply.setJMSCorrelationID(request.getJMSCorrelationID());
      producer.send(request.getJMSReplyTo(), reply);
    }
  }

  static Message sum(Session session, String y, boolean asBytes, Destination replyTo) throws JMSException {
    Message request = message(session, envelope("<m:sum xmlns:m='urn:m'><x>4</x><y>" + y + "</y></m:sum>"), asBytes);
    request.setStringProperty("com_infoengine_SOAP_class", "org.myOrg.Math");
    request.setStringProperty("com_infoengine_SOAP_method", "sum");
    request.setJMSReplyTo(replyTo);
    return request;
  }

  /** With no correlation id of its own, a JMS client looks for its request's message id. */
  static void printReply(Session session, Queue replies, Message request) throws JMSException {
    Message reply = session.createConsumer(replies, "JMSCorrelationID = '" + request.getJMSMessageID() + "'").receive();
    System.out.println((reply instanceof TextMessage ? "text " : "bytes ") + element("return", textOf(reply))
        + " fault=" + reply.getBooleanProperty("SOAPJMS_isFault") + " expires=" + (reply.getJMSExpiration() > 0));
  }

  static void call(Session session, Queue requests, Queue shared) throws JMSException {
    MessageProducer producer = session.createProducer(requests);
    Message[] sent = {sum(session, "5", false, shared), sum(session, "6", true, null), sum(session, "x", false, shared)};
    for (Message request : sent) {
      producer.send(request);
      printReply(session, shared, request);
    }
    TemporaryQueue own = session.createTemporaryQueue();
    Message request = sum(session, "7", false, own);
    producer.send(request);
    printReply(session, own, request);
  }
}
