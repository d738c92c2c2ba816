<!--com.infoengine.soap.rpc.def
Stores a file of any size.

@param javax.activation.DataSource file The content, with its name and type.
@return string The id to download it by.
-->
