<!--com.infoengine.soap.rpc.def
Adds two integers, after a wait.

@param int x
@param int y
@param int waitMs
@return int
-->
