require("./random-shows").describeHalf(2);
