export const XML = 'http://www.w3.org/XML/1998/namespace';
export const XSD = 'http://www.w3.org/2001/XMLSchema';
export const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
export const SOAP11_ENVELOPE = 'http://schemas.xmlsoap.org/soap/envelope/';
export const SOAP12_ENVELOPE = 'http://www.w3.org/2003/05/soap-envelope';
export const SOAP11_ENCODING = 'http://schemas.xmlsoap.org/soap/encoding/';
export const SOAP12_ENCODING = 'http://www.w3.org/2003/05/soap-encoding';
export const SOAP12_RPC = 'http://www.w3.org/2003/05/soap-rpc';
export const APACHE_SOAP = 'http://xml.apache.org/xml-soap';
export const XMIME = 'http://www.w3.org/2005/05/xmlmime';
export const XOP = 'http://www.w3.org/2004/08/xop/include';
export const SWA_REF = 'http://ws-i.org/profiles/basic/1.1/xsd';
export const WS_ADDRESSING = 'http://www.w3.org/2005/08/addressing';

/** Of group XML (`wc:COLLECTION`). */
export const IE_GROUP_XML = 'http://www.ptc.com/infoengine/1.0';
/** Of rpc/encoded messages and the INFOENGINE_ types; rpc/literal adds the class. */
export const IE_RPC = 'http://www.ptc.com/infoengine/soap/rpc/message/';
/** Followed by the class. */
export const IE_DOCUMENT = 'http://www.ptc.com/infoengine/soap/document/message/';
