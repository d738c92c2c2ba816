<%@page access="soap|http"%>
<%@taglib uri="http://www.ptc.com/infoengine/taglib/core" prefix="ie"%>
<%@taglib uri="http://www.ptc.com/infoengine/taglib/control" prefix="c"%>

<!--com.infoengine.soap.rpc.def
Lists what a part is made of, one level deep.

@param string number {constraint:SET} {constraint:BEGINSWITH(P-)} The part's number.
@return INFOENGINE_GROUP $(bom) One element for each child, with its `quantity`.
-->

<ie:task uri="com/example/data/lookUp.xml">
  <ie:param name="number" data="$(@FORM[]number[])"/>
</ie:task>

<c:if test="$(part[META]COUNT[]) == 0">
  <ie:webject name="Throw-Exception" type="MGT">
    <ie:param name="CLASS" data="com.example.NoSuchPart"/>
    <ie:param name="BUNDLE" data="com.example.messages"/>
    <ie:param name="KEY" data="noSuchPart"/>
    <ie:param name="PARAM" data="$(@FORM[]number[])"/>
  </ie:webject>
</c:if>

<ie:webject name="Join-Groups" type="GRP">
  <ie:param name="GROUP_IN" data="uses"/>
  <ie:param name="GROUP_IN" data="parts"/>
  <ie:param name="JOINBY" data="number"/>
  <ie:param name="SORTBY" data="number"/>
  <ie:param name="GROUP_OUT" data="bom"/>
</ie:webject>
