/**
 * Jest's own environment puts a proxy before the global object, so every use of `Map` or `undefined` in the code under
 * test is a slow call. This one has an ordinary global object. Jest has no setting for that.
 */
import vm from "node:vm";
import { TestEnvironment } from "jest-environment-node";

export default class extends TestEnvironment {
  constructor(...args) {
    const { createContext } = vm;
    vm.createContext = () => createContext(vm.constants.DONT_CONTEXTIFY);
    try {
      super(...args);
    } finally {
      vm.createContext = createContext;
    }
  }
}
