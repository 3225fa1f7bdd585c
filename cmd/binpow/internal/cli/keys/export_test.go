package keys

const MaxKeyFile = maxKeyFile

var SigningHashes = signingHashes
