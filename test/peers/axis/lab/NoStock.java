package lab;

public class NoStock extends Exception {
  public String sku;
  public int available;
}
