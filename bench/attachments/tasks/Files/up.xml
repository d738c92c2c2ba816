<!--com.infoengine.soap.rpc.def
@param javax.activation.DataSource file
@param string target
@return long
-->
