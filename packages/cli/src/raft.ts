#!/usr/bin/env node
import { main } from "./index.ts";
import { typedWords } from "./terminal/typed-words.ts";

void main(typedWords());
