<%@page access="internal"%>

<!--com.infoengine.soap.rpc.def
Gives the groups `part` (the one with this number, or none), `uses` (its direct children) and `parts` (all).

@param string number
-->
