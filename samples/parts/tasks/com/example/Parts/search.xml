<!--com.infoengine.soap.rpc.def
Finds parts by name.

@param string text {constraint:SET} {constraint:LENGTH(2..40)} Any piece of the name, in any case.
@param string category {enumeration:com/example/data/categories} Null for every category.
@param int limit {constraint:[1..50]} The most parts to return.
@return com.example.Part[]
-->
