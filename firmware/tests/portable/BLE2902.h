// The stand-in is all in one header.
#include "BLEDevice.h"
