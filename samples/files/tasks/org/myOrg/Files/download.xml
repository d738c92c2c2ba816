<!--com.infoengine.soap.rpc.def
Gives a stored file back.

@param string id What upload returned.
@return java.io.InputStream {contentType:application/octet-stream}
-->
