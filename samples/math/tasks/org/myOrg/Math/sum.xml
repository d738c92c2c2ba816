<%@page language="javascript"%>
<%@taglib uri="http://www.ptc.com/infoengine/taglib/core" prefix="ie"%>

<!--com.infoengine.soap.rpc.def
Adds two integers.

@param int x The first summand.
@param int y The second summand.
@return int $(result[]total[]) Their sum.
-->
<% const total = getParam('x') + getParam('y'); %>

<ie:webject name="Create-Group" type="GRP">
  <ie:param name="ELEMENT" data="total=<%= total %>"/>
  <ie:param name="GROUP_OUT" data="result"/>
</ie:webject>
