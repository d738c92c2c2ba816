import java.nio.file.Files;
import java.nio.file.Path;
import java.io.StringReader;
import java.text.SimpleDateFormat;
import java.util.Base64;
import java.util.Date;
import java.util.Locale;
import java.util.Properties;
import java.util.TimeZone;

/** Prints what Java makes of properties texts and date patterns, one line for each input. */
public class JavaText {
  public static void main(String[] args) throws Exception {
    for (String line : Files.readAllLines(Path.of(args[1]))) {
      System.out.println(args[0].equals("dates") ? date(line.split("\t")) : properties(line));
    }
  }

  private static String date(String[] fields) {
    SimpleDateFormat format = new SimpleDateFormat(fields[2], Locale.US);
    format.setTimeZone(TimeZone.getTimeZone(fields[0]));
    return format.format(new Date(Long.parseLong(fields[1])));
  }

  private static String properties(String encoded) throws Exception {
    Properties properties = new Properties();
    try {
      properties.load(new StringReader(new String(Base64.getDecoder().decode(encoded), "UTF-8")));
    } catch (IllegalArgumentException malformed) {
      return "malformed";
    }
    StringBuilder pairs = new StringBuilder();
    for (String name : properties.stringPropertyNames()) {
      pairs.append(encode(name)).append(':').append(encode(properties.getProperty(name))).append(' ');
    }
    return pairs.toString();
  }

  private static String encode(String text) throws Exception {
    return Base64.getEncoder().encodeToString(text.getBytes("UTF-8"));
  }
}
