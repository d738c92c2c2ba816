<!--com.infoengine.soap.rpc.def
Gives the arithmetic mean of some numbers.

@param double[] nums At least one number.
@return double Their mean.
-->
<!-- average.ts answers this task, so it needs no body. -->
