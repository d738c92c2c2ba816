package lab;

public class Part {
  public String name;
  public long id;
  public Part parent;
  // Axis would write a public array as repeated elements, against its own WSDL.
  String[] tags;

  public String[] getTags() {
    return tags;
  }

  public void setTags(String[] tags) {
    this.tags = tags;
  }
}
