<!--com.infoengine.soap.rpc.def
@param string source
@return java.io.InputStream
-->
