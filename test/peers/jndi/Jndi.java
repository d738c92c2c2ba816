import java.util.Collections;
import java.util.Hashtable;
import javax.naming.Context;
import javax.naming.InitialContext;
import javax.naming.RefAddr;
import javax.naming.Reference;
import org.apache.activemq.ActiveMQConnectionFactory;
import org.apache.activemq.command.ActiveMQQueue;

/** Arguments: provider, principal, password, then "bind" or the names to look up. */
public class Jndi {
  public static void main(String[] args) throws Exception {
    // Newer JDKs call no object factory from LDAP unless they are told to.
    System.setProperty("jdk.jndi.ldap.object.factoriesFilter", "org.apache.activemq.jndi.JNDIReferenceFactory");
    Hashtable<String, String> environment = new Hashtable<>();
    environment.put(Context.INITIAL_CONTEXT_FACTORY, "com.sun.jndi.ldap.LdapCtxFactory");
    environment.put(Context.PROVIDER_URL, args[0]);
    environment.put(Context.SECURITY_PRINCIPAL, args[1]);
    environment.put(Context.SECURITY_CREDENTIALS, args[2]);
    Context context = new InitialContext(environment);
    if (args[3].equals("bind")) {
      context.bind("cn=java.queue", new ActiveMQQueue("FROM.JAVA"));
      context.bind("cn=java.qcf", new ActiveMQConnectionFactory("user", "broker-secret", "tcp://127.0.0.1:61616"));
    } else {
      for (int i = 3; i < args.length; i++) print(context.lookup(args[i]));
    }
    context.close();
  }

  private static void print(Object found) {
    if (found instanceof ActiveMQQueue) {
      System.out.println("queue " + ((ActiveMQQueue) found).getPhysicalName());
    } else if (found instanceof ActiveMQConnectionFactory) {
      System.out.println("broker " + ((ActiveMQConnectionFactory) found).getBrokerURL());
    } else {
      System.out.println("reference " + ((Reference) found).getClassName());
      for (RefAddr address : Collections.list(((Reference) found).getAll())) {
        System.out.println(address.getType() + "=" + address.getContent());
      }
    }
  }
}
