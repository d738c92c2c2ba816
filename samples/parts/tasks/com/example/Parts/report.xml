<%@page access="http"%>
<%@taglib uri="http://www.ptc.com/infoengine/taglib/core" prefix="ie"%>

<ie:task uri="billOfMaterials.xml">
  <ie:param name="number" data="$(@FORM[]number[])"/>
</ie:task>

<!DOCTYPE html>
<html lang="en">
<title>Bill of materials</title>
<ie:webject name="Display-Object" type="DSP">
  <ie:param name="GROUP_IN" data="bom"/>
  <ie:param name="CAPTION" data="Bill of materials of $(@FORM[]number[])"/>
  <ie:param name="ATTRIBUTE" data="number,name,quantity,price" delim=","/>
  <ie:param name="BORDER" data="1"/>
</ie:webject>
</html>
